#!/usr/bin/env bash
# Runs a script on a Slurm cluster: sbatch slurm_job.sh script.lua [name=value ...]
# For a sweep, ask for one task on each core, as here, and give it a journal, so that a requeued job goes on.
# For one large 3D model, ask for one task on each node, with --cpus-per-task for its cores.
#SBATCH --job-name=armature
#SBATCH --ntasks=32
#SBATCH --mem-per-cpu=1G
#SBATCH --time=08:00:00
#SBATCH --requeue
set -euo pipefail
mpirun --map-by "slot:PE=${SLURM_CPUS_PER_TASK:-1}" "${ARMATURE_MPI:-armature-mpi}" "$@"
