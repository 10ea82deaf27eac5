//! Algebra as it is typed.

mod course;
mod soundness;

use crate::testing::check;

#[track_caller]
fn check_with(words: &str, cases: &[(&str, &str)]) {
    let lines: Vec<String> =
        cases.iter().map(|(formula, _)| format!("'{formula}' {words}")).collect();
    check(&lines.iter().zip(cases).map(|(line, case)| (line.as_str(), case.1)).collect::<Vec<_>>());
}

#[test]
fn simplifying() {
    check_with(
        "simplify",
        &[
            ("1/(1+1/(1+1/x))", "'(x + 1)/(2*x + 1)'"),
            ("1/(1+sqrt(2))", "'sqrt(2) - 1'"),
            ("sqrt(3+2sqrt(2))", "'sqrt(2) + 1'"),
            ("sqrt(x^2+2x+1)", "'abs(x + 1)'"),
            ("(x-1)/(sqrt(x)-1)", "'sqrt(x) + 1'"),
            ("(2+sqrt(5))^(1/3)+(2-sqrt(5))^(1/3)", "1"),
            ("ln(8)/ln(2)", "3"),
            ("log(2)+log(5)", "1"),
            ("ln(x^2)-2ln(x)", "'-2*ln(x) + ln(x^2)'"),
            ("2^(x+1)-2^x", "'2^x'"),
            ("(n+1)!/n!", "'n + 1'"),
            ("(1-cos(2x))/sin(2x)", "'tan(x)'"),
            ("sin(x)cos(y)+cos(x)sin(y)", "'sin(x + y)'"),
            ("cosh(x)+sinh(x)", "'exp(x)'"),
            ("(x+y+z+w)^300+1", "'(w + x + y + z)^300 + 1'"),
            ("1/(sin(x)^2+cos(x)^2-1)", "!division by zero"),
        ],
    );
    check_with(
        "simplify why",
        &[("x/x", "~x != 0"), ("(x^2-1)/(x^2-3x+2)", "~needs x != 1."), ("sqrt(x)^2", "~x >= 0")],
    );
}

#[test]
fn factoring() {
    check_with(
        "factor",
        &[
            ("x^4+4y^4", "'(x^2 - 2*x*y + 2*y^2)*(x^2 + 2*x*y + 2*y^2)'"),
            ("a^2*(b-c)+b^2*(c-a)+c^2*(a-b)", "'(a - b)*(a - c)*(b - c)'"),
            ("x^8-40x^6+352x^4-960x^2+576", "'x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576'"),
            ("x^6+1", "'(x^2 + 1)*(x^4 - x^2 + 1)'"),
            ("x^2/4-1/9", "'(3*x - 2)*(3*x + 2)/36'"),
            ("(x^2-1)/(x^2+2x+1)", "'(x - 1)/(x + 1)'"),
        ],
    );
    check_with("factor why", &[("2x^4-32", "~difference of two squares")]);
}

#[test]
fn polynomials_and_fractions() {
    check(&[
        ("'(x^3+2)/((x-1)^2*(x^2+1))' x apart", "'(2*x + 1)/(2*(x^2 + 1)) + 3/(2*(x - 1)^2)'"),
        ("'a*x^2+b' 'x+1' x polydiv", "'a*x - a'  'a + b'"),
        ("'sin(x)' x x polydiv", "!needs polynomials in x"),
        ("x 0 x polydiv", "!division by zero"),
        ("'6x^2-6' '4x+4' gcd", "'2*x + 2'"),
        ("subst(gcd(k+2, 6), k, 1)", "3"),
        ("'(x+y)^100000000' expand", "!past the limit"),
        ("cos(pi/7)*cos(2pi/7)*cos(4pi/7) simplify", "-1/8"),
        ("'x^3-2' x 4 rootof", "!numbered from 1 to 3"),
        ("rootof(x^3-x-1,x,1)^3-rootof(x^3-x-1,x,1) 1 =", "true"),
    ]);
}

#[test]
fn substitution_captures_nothing() {
    check(&[
        ("'int(0,1,f(x*t),t)' x t subst", "'int(0, 1, f(t*t1), t1)'"),
        ("'f(x)' x diff x 2 subst", "'diffat(f(x), x, 2)'"),
        ("'x/x' x 0 subst", "!division by zero"),
        ("5 'y' sto 'x+y' x 1 subst", "'y + 1'"),
    ]);
}

#[test]
fn operators_act_on_both_sides() {
    check(&[
        ("'2x+3=7' 3 - 2 /", "'x = 2'"),
        ("'x+y=3' 'x-y=1' +", "'2*x = 4'"),
        ("'-2x<4' -2 /", "'x > -2'"),
        ("'x<4' y *", "!which way"),
        ("'exp(x)=1' ln", "'x = 0'"),
    ]);
}

#[test]
fn equations() {
    check_with(
        "x solve",
        &[
            ("x^2-2*a*x+a^2-4=0", "{a + 2, a - 2}"),
            ("x^2+sqrt(2)*x-4=0", "{-2*sqrt(2), sqrt(2)}"),
            ("x^3-x-1=0", "{rootof(x^3 - x - 1, x, 1)}"),
            ("1/(x-2)+1/(x+2)=4/(x^2-4)", "{}"),
            ("x/x=1", "((-inf..0) union (0..inf))"),
            ("sqrt(2x+3)-sqrt(x+1)=1", "{-1, 3}"),
            ("sqrt(x)^2=-1", "{}"),
            ("x^(2/3)=4", "{-8, 8}"),
            ("abs(x-1)+abs(x+1)=2", "[-1..1]"),
            ("4^x-3*2^(x+1)+8=0", "{1, 2}"),
            ("log(x)+log(x-3)=1", "{5}"),
            ("ln(x)^2=ln(x^2)", "{1, exp(2)}"),
            ("tan(x)=-1", "{x in Real : exists k in Integer : x = -pi/4 + pi*k}"),
            (
                "sin(x)+cos(x)=1",
                "{x in Real : exists k in Integer : x = 2*pi*k or x = pi/2 + 2*pi*k}",
            ),
            ("sin(x)/x=0", "{x in Real : exists k in Integer : x = pi*k & k != 0}"),
            ("tan(x)*cos(x)=1", "{}"),
            ("sin(x)=0 & 0<=x & x<=7", "{0, pi, 2*pi}"),
            ("a=0", "{x in Real : a = 0}"),
            ("exp(x)=sin(x)", "!beyond the solver"),
            ("(x-2)^x=1", "!beyond the solver"),
        ],
    );
    check_with(
        "x solve why",
        &[
            ("sqrt(x+2)=x", "~x = -1 is dropped, because there the left side is 1"),
            ("x^2=2x+1", "~(-2)^2 - 4*1*(-1) = 8"),
        ],
    );
    check_with(
        "x csolve",
        &[
            ("x^4+4", "{-1-i, -1+i, 1-i, 1+i}"),
            ("(x^2+1)/(x-i)", "{-i}"),
            ("abs(x)=1", "!beyond the solver"),
        ],
    );
}

#[test]
fn inequalities() {
    check_with(
        "x solve",
        &[
            ("(x-1)/(x+2)<=0", "(-2..1]"),
            ("sqrt(x+2)>x", "[-2..2)"),
            ("x^2<=0", "{0}"),
            ("x^2+1>0", "Real"),
            ("1<2x+3<7", "(-1..2)"),
        ],
    );
}

#[test]
fn systems() {
    check(&[
        ("('x^2+y^2=25','x*y=12') (x,y) solve", "{(-4, -3), (-3, -4), (3, 4), (4, 3)}"),
        ("('x+y=1','x+y=2') (x,y) solve", "{}"),
        ("('x+y=1','2x+2y=2') (x,y) solve", "{(x in Real, y in Real) : x = -y + 1}"),
        ("('x/y=1','x+y=0') (x,y) solve", "{}"),
    ]);
}

#[test]
fn notations_read_back() {
    check(&[
        ("'-a+f(x,2)^3' toprefix", "\"(+ (- a) (^ (f x 2) 3))\""),
        ("'-a+3!' topostfix", "\"a neg 3 fact +\""),
    ]);
}
