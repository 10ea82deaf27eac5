//! Sums by their kind: arithmetic, geometric, telescoping, sums of powers, and the standard series.

mod telescoping;

use super::*;

/// Up to this many terms are simply added, and up to the second if the sum is of no kind.
const FEW: i64 = 5;
const MOST_WRITTEN: i64 = 15;

const POWER_SUMS: [&str; 6] = [
    "n",
    "n*(n + 1)/2",
    "n*(n + 1)*(2*n + 1)/6",
    "n^2*(n + 1)^2/4",
    "n*(n + 1)*(2*n + 1)*(3*n^2 + 3*n - 1)/30",
    "n^2*(n + 1)^2*(2*n^2 + 2*n - 1)/12",
];

/// Power series in `r`: the factor of `r^k`, the first `k`, the sum, and the name.
const POWER_SERIES: [(&str, i64, &str, &str); 7] = [
    (
        "(-1)^k/(2*k)!",
        0,
        "cos(sqrt(r))",
        "the cosine series: the sum of (-1)^k*r^k/(2*k)! is cos(sqrt(r))",
    ),
    (
        "(-1)^k/(2*k + 1)!",
        0,
        "sin(sqrt(r))/sqrt(r)",
        "the sine series: the sum of (-1)^k*r^k/(2*k + 1)! is sin(sqrt(r))/sqrt(r)",
    ),
    (
        "(-1)^k/(2*k + 1)",
        0,
        "atan(sqrt(r))/sqrt(r)",
        "the series of atan: for 0 < r <= 1 the sum of (-1)^k*r^k/(2*k + 1) is atan(sqrt(r))/sqrt(r)",
    ),
    (
        "k^2",
        0,
        "r*(1 + r)/(1 - r)^3",
        "the geometric series, twice differentiated and multiplied by r: for abs(r) < 1 the sum of k^2*r^k is r*(1 + r)/(1 - r)^3",
    ),
    ("1/k!", 0, "exp(r)", "the exponential series: the sum of r^k/k! from 0 is exp(r)"),
    (
        "k",
        0,
        "r/(1 - r)^2",
        "the derivative of the geometric series: for abs(r) < 1 the sum of k*r^k is r/(1 - r)^2",
    ),
    (
        "1/k",
        1,
        "-ln(1 - r)",
        "the logarithmic series: for -1 <= r < 1 the sum of r^k/k from 1 is -ln(1 - r)",
    ),
];

#[derive(Clone, Copy)]
struct Range<'a> {
    from: &'a Expr,
    to: &'a Expr,
    k: Name,
}

pub fn series([from, to]: [&Syntax; 2], f: &Syntax, k: Name, answer: &Syntax) -> Lesson {
    let mut working =
        Working::answered(&form!("sum(from, end, f, k)", from, end = to, f, k), answer)?;
    working.exhaust(&|line| {
        let Some(part) = calls(line, "sum").into_iter().next() else { return Ok(Stages::NONE) };
        let [from, to, f, _] = operands(&part)[..] else { return unfit() };
        let stages = Range { from: &value(from)?, to: &value(to)?, k }.summed(f)?;
        Ok(stages.inside(&|new| neat(&replaced(line, &part, new))))
    })?;
    if value(answer)?.is_constant() {
        let each = terms(&working.line()).iter().map(tidy).collect::<Result<Vec<_>>>()?;
        working.step("work it out", sum(&each))?;
        working.arrive("work it out", answer)?;
    } else {
        let each = terms(&working.line()).iter().map(tidy).collect::<Result<Vec<_>>>()?;
        if each.len() > 1 && !are_regrouped(&sum(&each), &working.line()) {
            working.step("tidy each term", sum(&each))?;
        }
        working.simplify_to(answer)?;
    }
    working.lesson()
}

pub fn multiplied([from, to]: [&Syntax; 2], f: &Syntax, k: Name, answer: &Syntax) -> Lesson {
    let mut working =
        Working::answered(&form!("product(from, end, f, k)", from, end = to, f, k), answer)?;
    let range = Range { from: &value(from)?, to: &value(to)?, k };
    let Some(all) = attempt(range.written_out(f, MOST_WRITTEN))? else {
        working.follow(range.cancelled_factors(f)?)?;
        working.simplify_to(answer)?;
        return working.lesson();
    };
    let worked = all.iter().map(tidy).collect::<Result<Vec<_>>>()?;
    working
        .step(said!("write out the factors for each {k}", k), Tree::chain(Op::Times, all).fit()?)?;
    working.step("work out each factor", Tree::chain(Op::Times, worked).fit()?)?;
    working.arrive("multiply", answer)?;
    working.lesson()
}

impl Range<'_> {
    fn is_endless(self) -> bool {
        self.to.infinite_sign().is_some()
    }

    fn count(self) -> Result<Expr> {
        calc!("b - a + 1", a = self.from, b = self.to)
    }

    fn held(self, f: &dyn Written) -> Syntax {
        form!("sum(a, b, f, k)", a = self.from, b = self.to, f = f.written(), k = self.k)
    }

    fn written_out(self, f: &Syntax, most: i64) -> Result<Vec<Syntax>> {
        let count = self
            .count()?
            .as_integer()
            .and_then(|n| n.to::<i64>())
            .filter(|n| (1..=most).contains(n))
            .fit()?;
        (0..count).map(|step| Ok(put(f, self.k, &self.from.plus(&step.into())?))).collect()
    }

    fn term_by_term(self, f: &Syntax, most: i64) -> Result<Stages> {
        let all = self.written_out(f, most)?;
        let worked = all.iter().map(tidy).collect::<Result<Vec<_>>>()?;
        Ok(stage(
            said!("write out the term for each {k}", k = self.k),
            Tree::chain(Op::Plus, all).fit()?,
        )
        .then("work out each term", sum(&worked)))
    }

    fn summed(self, f: &Syntax) -> Result<Stages> {
        need(self.from.infinite_sign().is_none())?;
        let own = value(f)?;
        let ways: [&dyn Fn() -> Result<Stages>; 11] = [
            &|| self.term_by_term(f, FEW),
            &|| self.arithmetic(&own),
            &|| self.of_power(&own),
            &|| self.geometric(&own),
            &|| self.telescoping(&own),
            &|| self.standard(&own),
            &|| self.binomial(f),
            &|| self.in_pairs(&own),
            &|| self.split(&own),
            &|| self.term_by_term(f, MOST_WRITTEN),
            &|| self.as_differences(&own),
        ];
        for way in ways {
            if let Some(stages) = attempt(way())? {
                return Ok(stages);
            }
        }
        unfit()
    }

    fn arithmetic(self, f: &Expr) -> Result<Stages> {
        need(!self.is_endless())?;
        let n = self.count()?;
        if f.is_free_of(self.k) {
            return Ok(stage(said!("there are {n} equal terms", n), form!("n*f", n, f)));
        }
        let (d, _) = as_linear(f, self.k)?;
        let (first, last) = (f.substitute(self.k, self.from)?, f.substitute(self.k, self.to)?);
        let rule = said!(
            "an arithmetic series of {n} terms with difference {d}, from {first} to {last}: their number times (first + last)/2",
            n,
            d,
            first,
            last
        );
        Ok(stage(rule, form!("n*both/2", n, both = sum(&[first.written(), last.written()]))))
    }

    fn of_power(self, f: &Expr) -> Result<Stages> {
        let (base, p) = f.split_power();
        need(base.as_symbol() == Some(self.k) && !self.is_endless())?;
        let formula = POWER_SUMS.get(p.as_integer().and_then(|p| p.to::<usize>()).fit()?).fit()?;
        let rule = format!("the sum of {} from 1 to n is {formula}", shown(&f.written()));
        let (whole, before) = (form!(formula, n = self.to), calc!("a - 1", a = self.from)?);
        Ok(match before.is_zero() || self.from.is_zero() {
            true => stage(rule, whole),
            false => stage(
                rule + &said!("; take away the terms up to {before}", before),
                form!("whole - first", whole, first = form!(formula, n = before)),
            ),
        })
    }

    /// The ratio of a term to the one before, if it is constant.
    fn ratio(self, f: &Expr) -> Result<Expr> {
        let ratio = f.substitute(self.k, &calc!("k + 1", k = self.k)?)?.over(f)?;
        let ratio = if ratio.is_free_of(self.k) { ratio } else { ratio.expand()?.simplify()? };
        need(ratio.is_free_of(self.k) && !ratio.is_one()).map(|()| ratio)
    }

    fn geometric(self, f: &Expr) -> Result<Stages> {
        let (r, a) = (self.ratio(f)?, f.substitute(self.k, self.from)?);
        let kind = said!("a geometric series with first term a = {a} and ratio r = {r}", a, r);
        if self.is_endless() {
            need(calc!("1 - abs(r)", r)?.is_proved_positive())?;
            return Ok(stage(
                format!("{kind}; abs(r) < 1, so it converges to a/(1 - r)"),
                form!("a/(1 - r)", a, r),
            ));
        }
        let n = self.count()?;
        let proviso = if r.is_constant() { String::new() } else { said!(", for {r} != 1", r) };
        let rule =
            format!("{kind}, of N = {} terms: a*(1 - r^N)/(1 - r){proviso}", shown(&n.written()));
        let above = product(&[a.written(), form!("1 - r^n", r, n)]);
        Ok(stage(rule, form!("above/(1 - r)", above, r)))
    }

    /// The binomial theorem, read from right to left.
    fn binomial(self, f: &Syntax) -> Result<Stages> {
        let (k, n) = (self.k, self.to);
        let is_count = |it: &Syntax| matches!(called(it, "comb"), Some([a, b]) if value(a).as_ref() == Ok(n) && b.as_name() == Some(k));
        let (rest, count) = Factors::of(f).split(&is_count);
        need(self.from.is_zero() && count.above.len() == 1 && count.below.is_empty())?;
        let rest = value(&rest.written())?;
        let r = if rest.is_free_of(k) { Expr::one() } else { self.ratio(&rest)? };
        let rule =
            said!("the binomial theorem: the sum of comb(n, k)*r^k is (1 + r)^n; here r = {r}", r);
        let power = form!("base^n", base = sum(&[1.written(), r.written()]), n);
        Ok(stage(rule, scaled(&rest.substitute(k, &Expr::zero())?, &power)))
    }

    /// An even number of terms with alternating signs, of which each pair has the same sum.
    fn in_pairs(self, f: &Expr) -> Result<Stages> {
        let pairs = calc!("n/2", n = self.count()?)?;
        let sign = calc!("(-1)^k", k = self.k)?;
        let size = f.over(&sign)?;
        need(pairs.as_integer().is_some() && as_linear(&size.simplify()?, self.k).is_ok())?;
        let term = |step: i64| f.substitute(self.k, &self.from.plus(&step.into())?);
        let (a, b) = (term(0)?, term(1)?);
        let (first, each) = (sum(&[a.written(), b.written()]), a.plus(&b)?);
        let second = sum(&[term(2)?.written(), term(3)?.written()]);
        let rule = said!(
            "take the terms in pairs: ({first}) + ({second}) + ... is {pairs} times {each}",
            first,
            second,
            pairs,
            each
        );
        Ok(stage(rule, form!("pairs*each", pairs, each)))
    }

    fn standard(self, f: &Expr) -> Result<Stages> {
        need(self.is_endless())?;
        let (k, from) = (self.k, self.from.as_integer().and_then(|it| it.to::<i64>()).fit()?);
        let found = match f.split_power() {
            (base, n) if base.as_symbol() == Some(k) && n == Expr::from(-2) => {
                (1, form!("pi^2/6"), "Euler's sum: the sum of 1/k^2 from 1 is pi^2/6".to_string())
            }
            _ => {
                let fits = |(factor, first, total, name): &(&str, i64, &str, &str)| {
                    let rest = f.over(&calc!(factor, k)?)?;
                    let r = if rest.is_free_of(k) { Expr::one() } else { self.ratio(&rest)? };
                    let line = scaled(&rest.substitute(k, &Expr::zero())?, &form!(total, r));
                    Ok::<_, Error>((*first, line, format!("{name}; {}", said!("here r = {r}", r))))
                };
                POWER_SERIES.iter().find_map(|series| fits(series).ok()).fit()?
            }
        };
        let (first, total, mut rule) = found;
        need((first..first + 4).contains(&from))?;
        let mut all = vec![total];
        for place in first..from {
            let term = f.substitute(k, &place.into())?;
            all.extend((!term.is_zero()).then(|| opposite(&term.written())));
        }
        if all.len() > 1 {
            rule += &said!(", less the terms before {k} = {from}", k, from);
        }
        Ok(stage(rule, sum(&all)))
    }

    fn split(self, f: &Expr) -> Result<Stages> {
        let expanded = f.multiplied_out()?;
        let mut all = Vec::new();
        for term in addends(&expanded)? {
            let (constant, rest) = term.split_free(self.k)?;
            all.push(if rest.is_one() {
                self.held(&term)
            } else {
                scaled(&constant, &self.held(&rest))
            });
        }
        let line = sum(&all);
        need(line != self.held(f) && (!self.is_endless() || value(&line).is_ok()))?;
        let first =
            if expanded == *f { Stages::NONE } else { stage("multiply out", self.held(&expanded)) };
        Ok(first.then("sum term by term, with constant factors in front", line))
    }
}
