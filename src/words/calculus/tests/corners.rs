//! Sides, domains, cuts and symbols, in series, residues, fields, optima and functions of matrices.

use crate::testing::check;

#[test]
fn series_and_residues_look_at_every_side() {
    check(&[
        ("series(1/(1 + exp(1/x)), x, 0, 2)", "'x > 0 ? 0 : 1'"),
        ("'n in Integer' assume residue(pi*cot(pi*x)/x^2, x, n)", "'1/n^2'"),
        ("residue(exp(x)/(x^2 + 1), x, inf)", "'-sin(1)'"),
        ("residue(tanh(1/x)/x, x, 0)", "!essential singularity"),
        ("sum(1, inf, x^k/(k*k!), k) x -1 subst num", "-0.796599599297"),
        ("converges(i^k/k, k) converges((1 + i)^k/k^2, k)", "true  false"),
        ("converges((1 + i*k)/k^2, k)", "false"),
        ("int(0, pi, ln(5 - 4cos(x)), x)", "'pi*ln(4)'"),
        ("solve(zeta(x) = 2, x)", "!beyond the solver"),
    ]);
}

#[test]
fn lengths_and_areas_are_never_negative() {
    check(&[
        ("lineint(1, [x, y], [t, t], (t, 0, a))", "!`assume`"),
        ("'a > 0' assume lineint(1, [x, y], [t, t], (t, 0, a))", "'sqrt(2)*a'"),
        ("surfaceint(1, [x, y, z], [u, v, 0], (u, 0, v), (v, -1, 1))", "!bounds for u rise"),
        ("lineint(1, [z], [exp(i*t)], (t, 0, 2pi))", "'2*pi'"),
        ("implicitdiff(x^2 + y(x)^2 = 1, y, x)", "'-x/y'"),
    ]);
}

#[test]
fn optima_lie_in_the_domain_as_it_was_typed() {
    check(&[
        ("critical(x^3/x + y^2, (x, y))", "{}"),
        ("critical(x^2 + y^2 + floor(x), (x, y))", "!corners or jumps"),
        ("minimize(x^3/x, -1 <= x & x <= 1, x)", "!no value at its best candidate"),
        ("minimize(sqrt(x)^2 + y^2, (x, y))", "((0, 0), 0)"),
        ("critical(cos(x) + x^2/4, x)", "~(0, \"maximum\"), (1.89549426703, \"minimum\")}"),
    ]);
}

#[test]
fn matrices_mind_cuts_and_the_order_of_symbols() {
    check(&[
        ("funm(ln(x^2), x, [[0 -1] [1 0]])", "[[i*pi, 0], [0, i*pi]]"),
        ("[[a 0] [0 1]] singularvalues", "(max(abs(a), 1), min(abs(a), 1))"),
    ]);
}

#[test]
fn special_values_on_the_axes_and_near_singular_points() {
    check(&[
        ("legendre(n, -1) n -2 subst", "-1"),
        ("legendre(2 - 3i, -1)", "!not natural"),
        ("besselk(i, 55) num", "2.17165501030e-25"),
        ("((1 + 2i)^(1/3) + (1 - 2i)^(1/3)) num", "2.43923301594"),
        ("polylog(2, 0.9) polylog(3, 1.2)", "1.29971472300  1.55467376319-0.0522150764312*i"),
        ("4 digits int(0, 1, Si(x)/x*exp(x), x) num", "1.679"),
    ]);
}
