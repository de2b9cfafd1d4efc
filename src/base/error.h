/* How the engine fails: a status for the caller and a sentence for the user. */
#ifndef ARMATURE_BASE_ERROR_H
#define ARMATURE_BASE_ERROR_H

typedef enum {
    STATUS_OK = 0,
    STATUS_FAILED,
    STATUS_NOT_CONVERGED, /* a smaller step may still succeed */
} Status;

typedef struct {
    char message[768];
} Error;

void error_format(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Adds to the message, to say when or where the failure happened. */
void error_append(Error *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

#define FAIL(error, ...) (error_format((error), __VA_ARGS__), STATUS_FAILED)
#define FAIL_TO_CONVERGE(error, ...) (error_format((error), __VA_ARGS__), STATUS_NOT_CONVERGED)

/* Returns a failure to the caller. Only for functions that own nothing at that point. */
#define TRY(call) \
    do { \
        Status tried = (call); \
        if (tried != STATUS_OK) { \
            return tried; \
        } \
    } while (0)

#endif
