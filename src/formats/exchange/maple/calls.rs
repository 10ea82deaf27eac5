//! Maple's functions in our terms.

use super::meaning::{ITERATED, PARTIAL, Translator, arccot, count, range};
use super::{WORDS, gap};
use crate::formats::exchange::functions::{self, Notation};
use crate::formats::exchange::shapes::{self, call, is_named, minus, over, times, whole};
use crate::formats::exchange::{names, powers};
use crate::formats::{Result, excerpt};
use crate::object::Syntax;
use crate::syntax::{Bracket, Node, Op, Tree};

/// The names that mean something else with us, so that a call must be translated or refused.
const TRANSLATED: &str = "sum add product mul limit diff sign norm matrix vector subs eval seq \
    piecewise taylor series root log arccot realrange";

/// The words that both have, with one meaning for these numbers of arguments.
const SHARED: [(&str, usize); 15] = [
    ("sqrt", 1),
    ("exp", 1),
    ("gcd", 2),
    ("lcm", 2),
    ("expand", 1),
    ("factor", 1),
    ("simplify", 1),
    ("numer", 1),
    ("denom", 1),
    ("lhs", 1),
    ("rhs", 1),
    ("isprime", 1),
    ("nextprime", 1),
    ("collect", 2),
    ("degree", 2),
];

fn list(tree: &Syntax) -> Option<&[Syntax]> {
    shapes::entries(tree, Bracket::Tuple).or(shapes::entries(tree, Bracket::Square))
}

impl Translator {
    pub fn call(
        &mut self,
        name: &str,
        indices: Option<Vec<Syntax>>,
        arguments: Vec<Syntax>,
    ) -> Result<Syntax> {
        // Indices are a base, a degree or the places of a derivative, and else select an entry.
        match (name, indices.as_deref(), &arguments[..]) {
            ("log", Some([base]), [x]) => return Ok(shapes::logarithm(base.clone(), x.clone())),
            ("root", Some([n]), [x]) => return self.call(name, None, vec![x.clone(), n.clone()]),
            ("D", Some(places), [f]) => {
                return Ok(Tree::call(PARTIAL, [std::slice::from_ref(f), places].concat()));
            }
            ("Vector", Some([_]), _) | (_, None, _) => {}
            // An old spelling of a package's member.
            (_, Some([member]), _)
                if name.len() > 4
                    && let Some(member) = member.as_name() =>
            {
                self.has_euclidean_norm |= name == "VectorCalculus";
                return self.call(&names::theirs(member), None, arguments);
            }
            (_, Some(_), _) if name.chars().count() > 2 => {
                return Err(self.error(format!("an index of {} is not understood", excerpt(name))));
            }
            (_, Some(at), _) => {
                return Ok(Tree::new(Node::Call(
                    self.selected(&Tree::name(names::ours(name)), at.to_vec())?,
                    arguments,
                )));
            }
        }
        // Calls whose arguments have another shape with us.
        let unclear = |this: &Self| {
            this.error(format!("these arguments of {} are not understood", excerpt(name)))
        };
        if let Some(tree) = self
            .of_calculus(name, &arguments)?
            .or(self.of_numbers(name, &arguments)?)
            .or(self.of_arrays(name, &arguments))
        {
            return Ok(tree);
        }

        let is_integral = name.eq_ignore_ascii_case("int")
            && !matches!(&arguments[..], [_, x] if x.as_name().is_some());
        if is_integral
            || TRANSLATED.split(' ').any(|known| known.eq_ignore_ascii_case(name))
            || name == "evalf" && arguments.len() != 1
        {
            return Err(unclear(self));
        }
        // The rest keep their arguments, under our name if there is one.
        let renamed = WORDS
            .iter()
            .find(|(_, theirs)| *theirs == name || name == "Int" && *theirs == "int")
            .map(|(ours, _)| *ours);
        if let Some(ours) = renamed.or(functions::ours(Notation::Maple, name)) {
            return Ok(Tree::call(ours, arguments));
        }
        if name.chars().count() > 2 && !SHARED.contains(&(name, arguments.len())) {
            self.remark(format_args!(
                "{} is kept by its name, without Maple's meaning",
                excerpt(name)
            ));
        }
        Ok(Tree::call(if name == "gamma" { "gamma_".into() } else { names::ours(name) }, arguments))
    }

    fn of_calculus(&mut self, name: &str, arguments: &[Syntax]) -> Result<Option<Syntax>> {
        Ok(Some(match (name, arguments) {
            (
                "int" | "Int" | "sum" | "Sum" | "add" | "product" | "Product" | "mul",
                [body, ranges @ ..],
            ) => {
                return over_ranges(name, body, ranges);
            }
            ("limit" | "Limit", [body, place, side @ ..])
                if let Some((x, point)) = place.operands(Op::Equal) =>
            {
                let word = match side {
                    [] => "limit",
                    [side] if is_named(side, "left") => "limitleft",
                    [side] if is_named(side, "right") => "limitright",
                    _ => return Ok(None),
                };
                call(word, [body.clone(), x.clone(), point.clone()])
            }
            ("diff" | "Diff", [body, variables @ ..]) if !variables.is_empty() => {
                let step = |body, x: &Syntax| match shapes::arguments(x, ITERATED) {
                    Some([x, order]) => shapes::derivative(body, x, order).within_limits(),
                    _ => call("diff", [body, x.clone()]).within_limits(),
                };
                variables.iter().flat_map(Tree::entries).try_fold(body.clone(), step)?
            }
            ("D", [f]) => {
                let x = f
                    .operands(Op::MapsTo)
                    .map_or_else(|| shapes::fresh("u", f), |(x, _)| x.clone());
                let body = f.operands(Op::MapsTo).map_or_else(
                    || self.applied(f, vec![x.clone()]),
                    |(_, body)| Ok(body.clone()),
                )?;
                Tree::infix(Op::MapsTo, x.clone(), call("diff", [body, x]))
            }
            ("eval", [body, place]) | ("subs", [place, body]) => {
                return Ok(substitution(body, place));
            }
            ("seq", [term, over]) if range(over).is_some() => self.sequence(term, over)?,
            ("piecewise", [_, _, ..]) => {
                let pairs = arguments.chunks_exact(2);
                let otherwise = pairs.remainder().first().cloned().unwrap_or_else(|| whole(0));
                shapes::cases(
                    pairs.map(|pair| (pair[0].clone(), pair[1].clone())).collect(),
                    otherwise,
                )?
            }
            ("RealRange", [low, high]) => {
                let end = |end: &Syntax| match shapes::arguments(end, "Open") {
                    Some([inner]) => (inner.clone(), true),
                    _ => (end.clone(), is_named(shapes::unsigned(end), "inf")),
                };
                let ((low, left_open), (high, right_open)) = (end(low), end(high));
                Tree::list(Bracket::Interval { left_open, right_open }, vec![low, high])
            }
            ("Open", [_]) => Tree::call(name, arguments.to_vec()),
            _ => return Ok(None),
        }))
    }

    fn of_numbers(&mut self, name: &str, arguments: &[Syntax]) -> Result<Option<Syntax>> {
        Ok(Some(match (name, arguments) {
            ("exp", [one]) if *one == whole(1) => Tree::name("e"),
            ("log", [x]) => call("ln", [x.clone()]),
            ("arctan", [y, x]) => call("atan2", [y.clone(), x.clone()]),
            ("arccot", [x]) => arccot(x),
            ("modp", [a, m]) => self.residue(a, m)?,
            ("mods", [a, m]) => {
                let residue = self.residue(a, m)?;
                let is_high = Tree::infix(Op::Greater, times(whole(2), residue.clone()), m.clone());
                shapes::choice(is_high, minus(residue.clone(), m.clone()), residue)
            }
            ("trunc", [x]) => shapes::truncated(x.clone()),
            ("frac", [x]) => minus(x.clone(), shapes::truncated(x.clone())),
            ("iquo", [a, b]) => shapes::truncated(over(a.clone(), b.clone())),
            ("irem", [a, b]) => shapes::truncated_remainder(a.clone(), b.clone()),
            ("igcd" | "ilcm", [_, _, ..]) => Tree::call(&name[1..], arguments.to_vec()),
            // It is the sign of the leading coefficient, and 1 at 0.
            ("sign", [x]) if let Some((n, _)) = shapes::ratio(x) => {
                whole(if n < 0 { -1 } else { 1 })
            }
            ("doublefactorial", [n]) => shapes::double_factorial(n.clone())?,
            ("Psi", [x]) => call("polygamma", [whole(0), x.clone()]),
            // Maple takes the modulus, and we its square.
            ("EllipticK", [k]) => call("elliptick", [shapes::power(k.clone(), whole(2))]),
            ("EllipticE", [k]) => call("elliptice", [shapes::power(k.clone(), whole(2))]),
            ("Beta", [a, b]) => {
                let gamma = |x: Syntax| call("gamma", [x]);
                over(
                    times(gamma(a.clone()), gamma(b.clone())),
                    gamma(shapes::plus(a.clone(), b.clone())),
                )
            }
            ("root", [x, n]) => {
                let same = call("root", [x.clone(), n.clone()]);
                powers::principal(
                    x,
                    &over(whole(1), n.clone()),
                    same,
                    (self.line, &mut self.remarks),
                )
            }
            _ => return Ok(None),
        }))
    }

    fn of_arrays(&self, name: &str, arguments: &[Syntax]) -> Option<Syntax> {
        let size = |tree| count(tree).and_then(|n| usize::try_from(n).ok()).filter(|n| *n > 0);
        let rows = |tree| {
            list(tree)?
                .iter()
                .map(|row| list(row).map(<[Syntax]>::to_vec))
                .collect::<Option<Vec<_>>>()
        };
        Some(match (name, arguments) {
            ("Vector" | "vector", [entries]) => {
                Tree::list(Bracket::Square, list(entries)?.to_vec())
            }
            ("Vector" | "vector", [length, entries]) => Tree::list(
                Bracket::Square,
                list(entries).filter(|all| Some(all.len()) == size(length))?.to_vec(),
            ),
            ("Matrix" | "matrix", [entries]) => {
                shapes::matrix(rows(entries).or_else(|| Some(vec![list(entries)?.to_vec()]))?)
            }
            ("Matrix" | "matrix", [height, width, entries]) => {
                let (height, width) = size(height).zip(size(width))?;
                let rows = rows(entries).or_else(|| {
                    Some(list(entries)?.chunks(width).map(<[Syntax]>::to_vec).collect())
                })?;
                (rows.len() == height && rows.iter().all(|row| row.len() == width))
                    .then(|| shapes::matrix(rows))?
            }
            ("DotProduct", [u, v]) => call("dot", [v.clone(), u.clone()]),
            ("MatrixInverse", [a]) => call("inv", [a.clone()]),
            ("Norm" | "VectorNorm" | "MatrixNorm", [a, kind @ ..]) => self.norm(a, kind)?,
            _ => return None,
        })
    }

    /// Without a second argument it is the largest entry, or the largest sum of a row.
    fn norm(&self, a: &Syntax, kind: &[Syntax]) -> Option<Syntax> {
        let is_matrix = shapes::matrix_rows(a).is_some();
        let p = match kind {
            [] if !self.has_euclidean_norm => None,
            [] if !is_matrix => return Some(call("norm", [a.clone()])),
            [p] if is_named(p, "Frobenius")
                || !is_matrix && (is_named(p, "Euclidean") || *p == whole(2)) =>
            {
                return Some(call("norm", [a.clone()]));
            }
            [p] if is_named(p, "inf") => None,
            [p] if *p == whole(1) => Some(p),
            _ => return None,
        };
        let rows = shapes::matrix_rows(a)
            .or_else(|| Some(shapes::entries(a, Bracket::Square)?.chunks(1).collect()))?;
        let total = |line: Vec<&Syntax>| {
            Tree::chain(Op::Plus, line.into_iter().map(|entry| call("abs", [entry.clone()])))
        };
        let totals = match p {
            None => {
                rows.iter().map(|row| total(row.iter().collect())).collect::<Option<Vec<_>>>()?
            }
            Some(_) => (0..rows.first()?.len())
                .map(|column| total(rows.iter().map(|row| row.get(column)).collect::<Option<_>>()?))
                .collect::<Option<_>>()?,
        };
        if totals.len() > 1 { Some(Tree::call("max", totals)) } else { totals.into_iter().next() }
    }
}

/// An integral, a sum or a product, once for each range.
fn over_ranges(name: &str, body: &Syntax, ranges: &[Syntax]) -> Result<Option<Syntax>> {
    let ranges = if let [only] = ranges { only.entries() } else { ranges };
    let Some(ranges) =
        ranges.iter().map(range).collect::<Option<Vec<_>>>().filter(|all| !all.is_empty())
    else {
        return Ok(None);
    };
    let word = name.to_ascii_lowercase().replace("add", "sum").replace("mul", "product");
    let nested = ranges.into_iter().try_fold(body.clone(), |body, [x, from, to]| {
        // Only `add` and `mul` take a range that runs backwards for an empty one.
        match gap(&from, &to).filter(|_| !["add", "mul", "int", "Int"].contains(&name)) {
            Some([first, last]) if word == "sum" => {
                shapes::negated(call(&word, [first, last, body, x]))
            }
            Some([first, last]) => over(whole(1), call(&word, [first, last, body, x])),
            None => call(&word, [from, to, body, x]),
        }
        .within_limits()
    })?;
    Ok(Some(nested))
}

/// The body with the equations of `place` put in.
fn substitution(body: &Syntax, place: &Syntax) -> Option<Syntax> {
    let equations = shapes::entries(place, Bracket::Curly).unwrap_or(place.entries());
    let pairs = equations
        .iter()
        .map(|equation| equation.operands(Op::Equal))
        .collect::<Option<Vec<_>>>()?;
    let (old, new): (Vec<_>, Vec<_>) =
        pairs.into_iter().map(|(old, new)| (old.clone(), new.clone())).unzip();
    Some(match (&old[..], &new[..]) {
        ([x], [point]) if shapes::arguments(body, "diff").is_some() => {
            shapes::at_point(body.clone(), x, point.clone())
        }
        _ => call("subst", [body.clone(), shapes::several(old), shapes::several(new)]),
    })
}
