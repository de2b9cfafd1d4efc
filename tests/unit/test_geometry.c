#include "unit.h"

#include "geometry/shape.h"
#include "mesh/mesh.h"

static Curve random_curve(void)
{
    return curve_between((Vec2){draw(), draw()}, (Vec2){draw(), draw()}, draw() > 0 ? 5 * draw() : 0);
}

static void separation_matches_sampling(void **state)
{
    (void)state;
    for (int trial = 0; trial < 200; trial++) {
        Curve a = random_curve();
        Curve b = random_curve();
        double sampled = INFINITY;
        for (int i = 0; i <= 2000; i++) {
            sampled = lesser(sampled, curve_distance(&b, curve_point(&a, i / 2000.0)));
        }
        double found = curve_separation(&a, &b, NULL);
        assert_true(found <= sampled + 1e-9);
        assert_near(found, sampled, curve_length(&a) / 2000);
    }
}

static void a_disc_holds_the_points_on_its_chords(void **state)
{
    (void)state;
    Curve halves[2] = {curve_between((Vec2){1, 0}, (Vec2){-1, 0}, PI),
                       curve_between((Vec2){-1, 0}, (Vec2){1, 0}, PI)};
    Shape disc = {.kind = SHAPE_OUTLINE, .count = 2, .curves = halves};
    for (int i = -6; i <= 6; i++) {
        for (int j = -6; j <= 6; j++) {
            Vec2 point = {0.23 * i, 0.23 * j};
            assert_true(shape_contains(&disc, point) == (vec2_norm(point) < 1));
        }
    }
}

static void a_curved_side_is_its_arc_and_the_map_inverts(void **state)
{
    (void)state;
    Vec2 points[3] = {{0, 0}, {1, 0}, {cos(0.6), sin(0.6)}};
    Mesh mesh = {.points = {points, 3, 3}};
    Triangle triangle = {.vertex = {0, 1, 2}, .sweep = {0, 0.6, 0}};
    Mapping on_side = mesh_map(&mesh, &triangle, (Vec2){0.7, 0.3});
    assert_near(vec2_distance(on_side.at, (Vec2){cos(0.18), sin(0.18)}), 0, 1e-13);

    Mapping inside = mesh_map(&mesh, &triangle, (Vec2){0.5, 0.2});
    Vec2 nudged = mesh_map(&mesh, &triangle, (Vec2){0.5, 0.2 + 1e-7}).at;
    assert_near(vec2_distance(vec2_scale(vec2_sub(nudged, inside.at), 1e7), inside.along_y), 0, 1e-6);
    Vec2 back;
    assert_true(mesh_unmap(&mesh, &triangle, inside.at, &back) < 0);
    assert_near(vec2_distance(back, (Vec2){0.5, 0.2}), 0, 1e-12);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separation_matches_sampling),
        cmocka_unit_test(a_disc_holds_the_points_on_its_chords),
        cmocka_unit_test(a_curved_side_is_its_arc_and_the_map_inverts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
