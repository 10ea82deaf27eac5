//! Classical integrals, series and optima, as users meet them.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::testing::{Calculator, check, seeded};

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn a_binomial_sum_agrees_with_its_terms(weight in 0..3, base in -2..3i32, lower in 0..2, n in 0..6) {
        let term = format!("k^{weight}*({})^k*comb(n, k + {lower})", 2 * base + 1);
        let calculator = Calculator::after(&format!(
            "sum(0, n, {term}, k) n {n} subst  sum(0, {n}, {}, k) -",
            term.replace("(n,", &format!("({n},"))
        ));
        prop_assert_eq!(calculator.output(), "0");
    }

    #[test]
    fn a_linear_program_and_its_dual_have_one_value(v in vec(1..7, 8)) {
        let [a, b, c, d, p, q, r, s] = v[..] else { unreachable!() };
        let calculator = Calculator::after(&format!(
            "maximize({p}*x + {q}*y, {a}*x + {b}*y <= {r} & {c}*x + {d}*y <= {s} & x >= 0 & y >= 0, (x, y)) 2 get \
             minimize({r}*x + {s}*y, {a}*x + {c}*y >= {p} & {b}*x + {d}*y >= {q} & x >= 0 & y >= 0, (x, y)) 2 get -"
        ));
        prop_assert_eq!(calculator.output(), "0");
    }

    #[test]
    fn a_gradient_has_no_curl_and_gives_its_potential_back(p in vec(0..3, 4)) {
        let f = format!("x*y^{}*exp({}*z) + z^{}*sin({}*y)", p[0], p[1], p[2], p[3]);
        let calculator = Calculator::after(&format!(
            "gradient({f}, [x, y, z]) 'F' sto F [x, y, z] curl F [x, y, z] potential [x, y, z] gradient F - simplify"
        ));
        prop_assert_eq!(calculator.output(), "[0, 0, 0]  [0, 0, 0]");
    }
}

#[test]
fn classical_integrals() {
    check(&[
        ("int(-inf, inf, cos(x)/(x^2 + a^2), x)", "'pi*exp(-abs(a))/abs(a)'"),
        ("integrate(tanh(x)^2, x)", "'x - tanh(x)'"),
        ("int(0, inf, sin(x)^3/x^3, x)", "'3*pi/8'"),
        ("'a > 0 & a < 1' assume int(0, inf, x^(a - 1)/(1 + x), x)", "'pi/sin(pi*a)'"),
        ("'a > 0 & b > 0' assume int(0, inf, (exp(-a*x) - exp(-b*x))/x, x)", "'ln(b/a)'"),
        ("int(0, inf, x/(exp(x) + 1), x)", "'pi^2/12'"),
        ("'a > 1' assume int(0, 2*pi, 1/(a + cos(x)), x)", "'2*pi/sqrt(a^2 - 1)'"),
        ("int(pi/2, pi, sqrt(cos(x)), x)", "!not real"),
        ("int(-inf, inf, cos(x)/x^2, x)", "!diverges"),
        ("int(1, 2, x^i*sin(x^3), x) re num", "0.220301439771"),
    ]);
}

#[test]
fn series_and_products() {
    check(&[
        ("sum(0, n, (-1)^k*comb(n, k), k)", "'n = 0 ? 1 : 0'"),
        ("sum(0, n, comb(a, k)*comb(b, n - k), k)", "'comb(a + b, n)'"),
        ("sum(1, n, cos(2*pi*k/n), k) n 1 subst", "1"),
        ("product(1, n, (2k - 1)/(2k), k)", "'(n - 1/2)!/(sqrt(pi)*n!)'"),
        ("sum(0, inf, (-1)^k/(2k + 1)^3, k)", "'pi^3/32'"),
        ("sum(0, inf, (-1)^k*x^(2k + 1)/(2k + 1)!, k)", "'sin(x)'"),
        ("sum(1, inf, x^k/k, k)", "'sum(1, inf, x^k/k, k)'"),
        ("'abs(x) < 1' assume sum(1, inf, x^k/k, k)", "'-ln(-x + 1)'"),
        ("sum(1, inf, (1/2)^floor(n/2), n)", "3"),
        ("product(1, inf, 1 + 1/k^2, k)", "'sinh(pi)/pi'"),
        ("sum(2, inf, (-1)^k/ln(k), k) num", "0.924299897223"),
        ("sum(1, inf, 1/k^k, k) num", "1.29128599706"),
        (
            "converges(1/(k*ln(k)), k) converges(sin(k)/k, k) converges(k!/k^k, k)",
            "false  true  true",
        ),
        ("converges((-1)^k/(sqrt(k) + (-1)^k), k)", "false"),
        ("converges(1/k^p, k)", "!cannot decide"),
    ]);
}

#[test]
fn an_optimum_is_global_or_refused() {
    check(&[
        ("critical((y - x^2)*(y - 2x^2), (x, y))", "{((0, 0), \"saddle\")}"),
        ("critical((x - y)^2, (x, y))", "!not isolated"),
        (
            "minimize(x*y + y*z + x*z, x*y*z = 8 & x > 0 & y > 0 & z > 0, (x, y, z))",
            "((2, 2, 2), 12)",
        ),
        ("maximize(x*exp(-x^2 - y^2), (x, y)) 1 get", "(sqrt(2)/2, 0)"),
        ("maximize(x*y, x^2 + y^2 < 1, (x, y))", "!there is no maximum"),
        ("minimize(x, y^2 = x^3, (x, y))", "((0, 0), 0)"),
        ("maximize(x*y*z, x + y + z = 3, (x, y, z))", "!there is no maximum"),
        ("maximize(x + y, x < 1 & y <= 2, (x, y))", "!approached"),
        ("maximize(x, x <= 1 & x >= 2, x)", "!no point meets"),
        ("laplacian(1/sqrt(x^2 + y^2 + z^2), [x, y, z])", "0"),
    ]);
}

#[test]
fn a_table_is_not_used_outside_its_range() {
    check(&[
        ("sum(1, inf, x^k/(k*k!), k) x -1 subst num", "-0.796599599297"),
        ("invlaplace(1/(s^2+a^2)^(3/4), s, t)", "~besselj(1/4, t*abs(a))"),
        ("invlaplace(exp(-i*s)/s, s, t)", "~invlaplace("),
        ("series(abs(x), x, i, 2)", "!analytic"),
        ("residue(tanh(1/x)/x, x, 0)", "!cannot decide"),
        ("'n in Integer' assume residue(gamma(x), x, n)", "!cannot decide"),
        ("critical(x^2 + y^2 + floor(x), (x, y))", "!cannot decide"),
        ("int(-inf, inf, cos(sqrt(a)*x)/(1 + x^2), x)", "~int("),
    ]);
}
