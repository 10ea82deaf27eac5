//! The identities of functions. The shortest way by them is sought from the question and from the answer at once.

use super::factoring::Factored;
use super::*;

/// How many formulas the search goes on from.
const MOST_VISITED: usize = 60;

/// An identity and its instances, each a part and what is equal to it.
#[derive(Clone)]
struct Move {
    name: &'static str,
    instances: Vec<(Syntax, Syntax)>,
}

impl Move {
    fn applied(&self, tree: &Syntax) -> Syntax {
        let instance = |part: &Syntax| self.instances.iter().find(|(old, _)| old == part);
        neat(&mapped(tree, &|part| instance(part).map(|(_, new)| new.clone())))
    }

    fn rule(&self, is_backwards: bool) -> String {
        let instances = self.instances.iter().map(|(old, new)| match is_backwards {
            true => said!("{new} = {old}", old, new),
            false => said!("{old} = {new}", old, new),
        });
        format!("{}: {}", self.name, listed(instances.collect()))
    }
}

const DEFINITIONS: [(&str, &str); 5] = [
    ("tan", "sin(u)/cos(u)"),
    ("cot", "cos(u)/sin(u)"),
    ("sec", "1/cos(u)"),
    ("csc", "1/sin(u)"),
    ("tanh", "sinh(u)/cosh(u)"),
];
const EXPONENTIALS: [(&str, &str); 2] =
    [("sinh", "(exp(u) - exp(-u))/2"), ("cosh", "(exp(u) + exp(-u))/2")];
const SQUARES: [(&str, &str); 8] = [
    ("sin", "1 - cos(u)^2"),
    ("cos", "1 - sin(u)^2"),
    ("tan", "sec(u)^2 - 1"),
    ("sec", "1 + tan(u)^2"),
    ("cot", "csc(u)^2 - 1"),
    ("csc", "1 + cot(u)^2"),
    ("cosh", "1 + sinh(u)^2"),
    ("sinh", "cosh(u)^2 - 1"),
];
const DOUBLES: [(&str, &str); 6] = [
    ("sin", "2*sin(u)*cos(u)"),
    ("cos", "1 - 2*sin(u)^2"),
    ("cos", "2*cos(u)^2 - 1"),
    ("cos", "cos(u)^2 - sin(u)^2"),
    ("tan", "2*tan(u)/(1 - tan(u)^2)"),
    ("sinh", "2*sinh(u)*cosh(u)"),
];
const SUMS: [(&str, &str, &str); 3] = [
    ("sin", "sin(a)*cos(b) + cos(a)*sin(b)", "sin(a)*cos(b) - cos(a)*sin(b)"),
    ("cos", "cos(a)*cos(b) - sin(a)*sin(b)", "cos(a)*cos(b) + sin(a)*sin(b)"),
    ("tan", "(tan(a) + tan(b))/(1 - tan(a)*tan(b))", "(tan(a) - tan(b))/(1 + tan(a)*tan(b))"),
];
const TRIANGLES: [(&str, &str); 6] = [
    ("cos(asin(u))", "sqrt(1 - u^2)"),
    ("sin(acos(u))", "sqrt(1 - u^2)"),
    ("tan(asin(u))", "u/sqrt(1 - u^2)"),
    ("tan(acos(u))", "sqrt(1 - u^2)/u"),
    ("sin(atan(u))", "u/sqrt(1 + u^2)"),
    ("cos(atan(u))", "1/sqrt(1 + u^2)"),
];

/// What each identity makes of one part.
pub fn instances(part: &Syntax) -> Result<Vec<(&'static str, Syntax)>> {
    let mut found = Vec::new();
    let of = |table: &[(&str, &str)], name: Name, u: &Syntax| -> Vec<Syntax> {
        table.iter().filter(|(word, _)| name.spells(word)).map(|(_, it)| form!(it, u)).collect()
    };
    // Powers and factorials.
    if let Some((base, n)) = part.operands(Op::Power) {
        if let (Some((name, [u])), Some(n @ 2..)) = (base.as_call(), whole(n)) {
            for square in of(&SQUARES, name, u) {
                let odd = if n % 2 == 1 { base.clone() } else { 1.written() };
                found.push((
                    "Pythagorean identity",
                    product(&[odd, raised(&square, &(n / 2).written())]),
                ));
            }
        } else if let [first, rest @ ..] = &terms(n)[..]
            && !rest.is_empty()
            && whole(&sum(rest)).is_some()
        {
            found.push((
                "laws of exponents",
                product(&[raised(base, first), raised(base, &sum(rest))]),
            ));
        }
        if let Some(b) = whole(base).filter(|_| rational(n).is_none())
            && let [(prime, count @ 2..)] =
                &crate::math::number::factor::easy_factors(&b.max(1).into())?[..]
        {
            let exponent = calc!("count*n", count = *count as i64, n)?.expand()?;
            found.push(("laws of exponents", form!("prime^exponent", prime, exponent)));
        }
    }
    if let Node::Postfix(Op::Factorial, n) = part.node() {
        found.push(("a factorial", form!("n*m!", n, m = calc!("n - 1", n)?)));
    }
    // A function in terms of others.
    let Some((name, [u])) = part.as_call() else { return Ok(found) };
    let angle = value(u)?;
    found.extend(of(&DEFINITIONS, name, u).into_iter().map(|new| ("by definition", new)));
    found.extend(of(&EXPONENTIALS, name, u).into_iter().map(|new| ("in exponentials", new)));
    // Its angle halved, or split in two.
    let multiple =
        angle.split_coefficient().0.as_integer().and_then(|n| n.to::<i64>()).unwrap_or(1);
    let has_halves = angle.terms().len() == 1 && (!angle.is_constant() || has_angles(u));
    if has_halves && (multiple % 2 == 0 || multiple == 1) {
        let half = calc!("u/2", u)?.written();
        let name_of = if multiple == 1 { "half angle" } else { "double angle" };
        found.extend(of(&DOUBLES, name, &half).into_iter().map(|new| (name_of, new)));
    }
    let pair = match &terms(u)[..] {
        [first @ .., last] if !first.is_empty() => Some((sum(first), last.clone())),
        _ if has_halves && multiple > 2 && multiple % 2 == 1 => {
            let b = angle.over(&multiple.into())?;
            Some((angle.minus(&b)?.written(), b.written()))
        }
        _ => None,
    };
    if let Some((a, b)) = &pair
        && let Some((_, plus, minus)) = SUMS.iter().find(|it| name.spells(it.0))
    {
        let (is_difference, b) = unsigned(b);
        found.push(("addition formula", form!(if is_difference { minus } else { plus }, a, b)));
    }
    // Functions of inverse functions, logarithms and roots.
    if let Some((_, [inner])) = u.as_call() {
        let known = TRIANGLES.iter().filter(|(old, _)| form!(old, u = inner) == *part);
        found.extend(known.map(|(_, new)| ("in a right triangle", form!(new, u = inner))));
    }
    if ["ln", "log", "log2"].iter().any(|word| name.spells(word)) {
        found.extend(attempt(logarithm(name, u))?.map(|new| ("laws of logarithms", new)));
    }
    if name.spells("sqrt") && is_sum(u) {
        let factored = Factored::of(&angle)?.tree()?;
        found.extend(
            (!is_sum(&factored))
                .then(|| ("factor under the root", form!("sqrt(factored)", factored))),
        );
    }
    Ok(found)
}

/// The logarithm of a product, a quotient or a power, as a sum or a multiple.
fn logarithm(name: Name, u: &Syntax) -> Result<Syntax> {
    let of = |x: &Syntax| Tree::call(name, vec![x.clone()]);
    let mut factors = Factors::of(u);
    if is_sum(u) {
        factors = Factors::of(&Factored::of(&value(u)?)?.tree()?);
    } else if let Some(n) = whole(u).filter(|n| *n > 3) {
        let powers = crate::math::number::factor::easy_factors(&n.into())?;
        let each =
            |(p, count): &(Integer, u64)| product(&[(*count as i64).written(), of(&p.written())]);
        return Ok(sum(&powers.iter().map(each).collect::<Vec<_>>()));
    }
    need(!factors.is_negative)?;
    if let ([only], []) = (&factors.above[..], &factors.below[..]) {
        return match (only.operands(Op::Power), called(only, "sqrt")) {
            (Some((base, n)), _) => Ok(product(&[n.clone(), of(base)])),
            (_, Some([base])) => Ok(over(&of(base), &2.written())),
            _ => unfit(),
        };
    }
    let below = factors.below.iter().map(|factor| opposite(&of(factor)));
    Ok(sum(&factors.above.iter().map(of).chain(below).collect::<Vec<_>>()))
}

/// The moves from a formula. Definitions and the laws of logarithms are applied to all their instances at once.
fn moves(tree: &Syntax, other_end: &Syntax) -> Result<Vec<Move>> {
    let (mut moves, mut seen) = (Vec::<Move>::new(), Vec::new());
    let is_angle_of = |angle: &Syntax, end: &Syntax| {
        end.walk().any(|it| it.as_call().is_some_and(|call| call.1.contains(angle)))
    };
    for part in tree.walk() {
        if part.size() == 1 || seen.contains(&part) {
            continue;
        }
        seen.push(part);
        for (name, new) in instances(part)? {
            let new_angle = new.walk().find_map(|it| it.as_call()?.1.first());
            let is_wanted = match name {
                "half angle" => {
                    new_angle.is_some_and(|it| is_angle_of(it, tree) || is_angle_of(it, other_end))
                }
                "laws of logarithms" => holds(part, &new)?,
                _ => true,
            };
            let is_joint =
                ["by definition", "in exponentials", "laws of logarithms"].contains(&name);
            match moves.iter_mut().find(|it| is_joint && it.name == name) {
                _ if !is_wanted || new == *part => {}
                Some(known) => known.instances.push((part.clone(), new)),
                None => moves.push(Move { name, instances: vec![(part.clone(), new)] }),
            }
        }
    }
    Ok(moves)
}

/// A law of logarithms holds only for positive arguments.
fn holds(old: &Syntax, new: &Syntax) -> Result<bool> {
    let facts = Facts::in_force().given(domain(old, unit())?);
    Ok(domain(new, unit())?.iter().all(|condition| facts.judge(condition).is_yes()))
}

/// What two formulas share if they differ only as fractions of polynomials in their functions do.
fn key(f: &Expr) -> Result<Expr> {
    Facts::in_force().evaluate(f)?.cancel()
}

pub fn are_rearranged(a: &Expr, b: &Expr) -> Result<bool> {
    Ok(key(&a.minus(b)?)?.is_zero())
}

struct Visit {
    tree: Syntax,
    key: Expr,
    is_from_answer: bool,
    /// The visit before this one, and the move from there.
    from: Option<(usize, Move)>,
    cost: usize,
    is_done: bool,
}

/// The moves that lead to a visit, the last one first, each with the formula that it is made on.
fn trail(visits: &[Visit], mut place: usize) -> Vec<(Syntax, Move)> {
    let mut trail = Vec::new();
    while let Some((before, step)) = &visits[place].from {
        trail.push((visits[*before].tree.clone(), step.clone()));
        place = *before;
    }
    trail
}

type Trail = Vec<(Syntax, Move)>;

fn search(question: &Syntax, answer: &Syntax) -> Result<(Trail, Trail)> {
    let mut visits = Vec::new();
    let expanded = key(&value(question)?)?.written();
    for (tree, is_from_answer) in [(question, false), (answer, true), (&expanded, false)] {
        let key = key(&value(tree)?)?;
        visits.push(Visit {
            tree: tree.clone(),
            key,
            is_from_answer,
            from: None,
            cost: 0,
            is_done: false,
        });
    }
    for _ in 0..MOST_VISITED {
        let open = (0..visits.len()).filter(|&place| !visits[place].is_done);
        let place = open.min_by_key(|&place| visits[place].cost).fit()?;
        visits[place].is_done = true;
        let (tree, is_from_answer) = (visits[place].tree.clone(), visits[place].is_from_answer);
        let depth = trail(&visits, place).len() + 1;
        for step in moves(&tree, if is_from_answer { question } else { answer })? {
            budget::poll()?;
            let Some(key) = attempt(value(&step.applied(&tree)).and_then(|it| key(&it)))? else {
                continue;
            };
            let known = visits.iter().position(|it| it.key == key);
            if key.size() > LARGEST
                || known.is_some_and(|it| visits[it].is_from_answer == is_from_answer)
            {
                continue;
            }
            let (tree, cost) = (key.written(), key.size() + 8 * depth);
            visits.push(Visit {
                tree,
                key,
                is_from_answer,
                from: Some((place, step)),
                cost,
                is_done: false,
            });
            if let Some(known) = known {
                let (own, other) = (trail(&visits, visits.len() - 1), trail(&visits, known));
                return Ok(if is_from_answer { (other, own) } else { (own, other) });
            }
        }
    }
    unfit()
}

/// Takes the line to the answer, or to a rearrangement of it.
pub fn lead(working: &mut Working, answer: &Syntax) -> Result<()> {
    let (forwards, backwards) = search(&working.line(), answer)?;
    for (tree, step) in forwards.iter().rev() {
        // The line may serve as it is, if it has the same parts as the formula that the search went on from.
        let wanted = key(&value(&step.applied(tree))?)?;
        if key(&value(&step.applied(&working.line()))?)? != wanted {
            working.exhaust(&expanding::next)?;
        }
        if key(&value(&step.applied(&working.line()))?)? != wanted {
            working.step("rearrange", tree.clone())?;
        }
        working.step(step.rule(false), step.applied(&working.line()))?;
        working.exhaust(&next)?;
    }
    for (tree, step) in &backwards {
        let before = step.applied(tree);
        if value(&before)? != value(&working.line())? {
            working.step("rearrange", before)?;
        }
        working.step(step.rule(true), tree.clone())?;
    }
    Ok(())
}
