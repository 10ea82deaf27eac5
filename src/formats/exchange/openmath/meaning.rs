//! What OpenMath's applications and bindings are in our formulas. What does not fit exactly is kept as it came.

use super::definitions;
use super::dictionary::{self, CONSTANTS, LIMITS, OPERATORS, STATISTICS, functions, identity};
use crate::budget::Stop;
use crate::formats::Remarks;
use crate::formats::exchange::shapes;
use crate::math::Name;
use crate::math::number::{Number, Rational};
use crate::object::{Object, Program, Syntax};
use crate::syntax::{self, Bracket, Node, Op, Position, Tree};

/// A variable must not be taken for the function that we spell the same.
pub fn variable(name: Name) -> Syntax {
    let is_ours = functions().any(|(function, ..)| function == name.as_str().trim_end_matches('_'));
    if is_ours { Tree::name(format!("{name}_").as_str()) } else { Tree::name(name) }
}

pub fn symbol(kept: Name) -> Syntax {
    let id = identity(&Tree::name(kept));
    match CONSTANTS.iter().find(|(_, symbol)| *symbol == id) {
        Some((constant, _)) => Tree::name(*constant),
        None if id == "set1.emptyset" => Tree::list(Bracket::Curly, Vec::new()),
        None if id == "alg1.zero" || id == "alg1.one" => shapes::whole((id == "alg1.one").into()),
        None if id == "nums1.gamma" => shapes::euler_constant(),
        None => Tree::name(kept),
    }
}

/// Gives our names to the functions that stand by themselves, and were therefore not met in an application.
pub fn with_function_names(tree: &Syntax) -> Result<Syntax, Stop> {
    let ours = |name: Name| {
        functions()
            .find(|(.., symbol)| *symbol == identity(&Tree::name(name)))
            .map(|(function, ..)| (name, Tree::name(function)))
    };
    tree.substitute(&tree.free_names().into_iter().filter_map(ours).collect::<Vec<_>>())
}

/// The arguments, if the tree is a kept application of this symbol.
fn applied<'a>(tree: &'a Syntax, symbol: &str) -> Option<&'a [Syntax]> {
    if let Node::Call(head, arguments) = tree.node() {
        (identity(head) == symbol).then_some(arguments)
    } else {
        None
    }
}

/// The variable and the body of a function of one variable.
pub fn abstraction(tree: &Syntax) -> Option<(Syntax, Syntax)> {
    let (variable, body) = tree.operands(Op::MapsTo)?;
    variable.as_name().map(|_| (variable.clone(), body.clone()))
}

fn range(tree: &Syntax, symbols: &[&str]) -> Option<[Syntax; 2]> {
    let closed = if let Node::List(Bracket::CLOSED, ends) = tree.node() {
        Some(ends.as_slice())
    } else {
        None
    };
    let ends = symbols
        .iter()
        .find_map(|symbol| applied(tree, symbol))
        .or(closed.filter(|_| symbols.len() > 1))?;
    <&[Syntax; 2]>::try_from(ends).ok().cloned()
}

pub fn application(head: Syntax, arguments: Vec<Syntax>, place: (usize, &mut Remarks)) -> Syntax {
    // The derivative of x |-> f, at x itself.
    if let (Some((variable, body)), [point]) = (abstraction(&head), arguments.as_slice())
        && variable == *point
        && body.as_call().is_some_and(|(name, inner)| {
            matches!(name.as_str(), "diff" | "integrate") && inner.get(1) == Some(point)
        })
    {
        return body;
    }
    // At another point, the variable must outlive the differentiation.
    if let (Some((variable, body)), [point]) = (abstraction(&head), arguments.as_slice())
        && shapes::arguments(&body, "diff").is_some_and(|inner| inner.get(1) == Some(&variable))
    {
        return shapes::at_point(body, &variable, point.clone());
    }
    let id = identity(&head);
    definitions::read(&head, &arguments, place)
        .or_else(|| operation(&id, &arguments))
        .or_else(|| construction(&id, &arguments))
        .or_else(|| analysis(&id, &arguments))
        .unwrap_or_else(|| Tree::new(Node::Call(head, arguments)))
}

fn operation(id: &str, arguments: &[Syntax]) -> Option<Syntax> {
    let standard = OPERATORS.iter().find(|(_, symbol)| *symbol == id).map(|(op, _)| *op);
    let own = || {
        Op::BUILT_IN.iter().copied().find(|&op| {
            ![Op::Space, Op::Comma, Op::Range].contains(&op) && dictionary::own_symbol(op) == id
        })
    };
    match (standard.or_else(|| id.starts_with(dictionary::OWN).then(own)?), arguments) {
        (Some(op), [only]) if op.position() == Position::Prefix => {
            Some(Tree::prefix(op, only.clone()))
        }
        (Some(op), [only]) if op.position() == Position::Postfix => {
            Some(Tree::new(Node::Postfix(op, only.clone())))
        }
        (Some(op), [left, right]) if op.position() == Position::Infix => {
            Some(Tree::infix(op, left.clone(), right.clone()))
        }
        (
            Some(
                op
                @ (Op::Plus | Op::Times | Op::And | Op::Or | Op::Xor | Op::Union | Op::Intersect),
            ),
            [_, _, ..],
        ) => Tree::chain(op, arguments.to_vec()),
        (_, [x, degree]) if id == "arith1.root" && *degree == Tree::leaf(2i64) => {
            Some(Tree::call("sqrt", vec![x.clone()]))
        }
        (_, [_, _, _, ..]) if id == "arith1.gcd" || id == "arith1.lcm" => {
            arguments.iter().cloned().reduce(|a, b| Tree::call(&id[7..], vec![a, b]))
        }
        _ => functions()
            .find(|(_, arity, symbol)| *symbol == id && *arity == arguments.len())
            .map(|(name, ..)| Tree::call(name, arguments.to_vec())),
    }
}

fn construction(id: &str, arguments: &[Syntax]) -> Option<Syntax> {
    let list = |bracket| Some(Tree::list(bracket, arguments.to_vec()));
    let integer = |tree: &Syntax| Object::literal(tree).ok()?.as_integer().cloned();
    match (id, arguments) {
        // Collections.
        ("list1.list", _) => list(Bracket::Tuple),
        ("set1.set", _) => list(Bracket::Curly),
        ("linalg2.vector" | "linalg2.matrixrow" | "linalg2.matrix", _) => list(Bracket::Square),
        (
            "interval1.interval_cc"
            | "interval1.interval_co"
            | "interval1.interval_oc"
            | "interval1.interval_oo",
            [_, _],
        ) => list(Bracket::Interval {
            left_open: id[19..].starts_with('o'),
            right_open: id.ends_with('o'),
        }),
        // Numbers.
        ("nums1.rational", [above, below]) => Some(match above.node() {
            Node::Prefix(Op::Negate, size) => {
                Tree::prefix(Op::Negate, Tree::infix(Op::Divide, size.clone(), below.clone()))
            }
            _ => Tree::infix(Op::Divide, above.clone(), below.clone()),
        }),
        ("bigfloat1.bigfloat", [mantissa, radix, exponent]) => {
            let scale = Rational::from(integer(radix)?).pow(&integer(exponent)?).ok()?;
            Some(
                Object::from(Number::real(Rational::from(integer(mantissa)?) * scale, true))
                    .tree(Default::default()),
            )
        }
        ("complex1.complex_cartesian", [re, im]) => {
            let sum = Tree::infix(
                Op::Plus,
                re.clone(),
                Tree::infix(Op::Times, im.clone(), Tree::name("i")),
            );
            let is_number =
                |part: &Syntax| Object::literal(part).is_ok_and(|part| part.as_number().is_some());
            let number = || {
                Object::quoted(sum.clone())
                    .ok()?
                    .expr(Default::default())
                    .ok()?
                    .map(|z| Object::from(z).tree(Default::default()))
            };
            (is_number(re) && is_number(im)).then(number).flatten().or(Some(sum))
        }
        // Sets by a condition, and choices.
        ("set1.suchthat", [domain, test]) => {
            let (variable, body) = abstraction(test)?;
            Some(Tree::list(
                Bracket::Curly,
                vec![Tree::infix(Op::Colon, Tree::infix(Op::In, variable, domain.clone()), body)],
            ))
        }
        ("piece1.piecewise", [_, ..]) => {
            let (pieces, otherwise) = match arguments
                .split_last()
                .map(|(last, rest)| (rest, applied(last, "piece1.otherwise")))?
            {
                (pieces, Some([otherwise])) => (pieces, otherwise.clone()),
                _ => (arguments, Tree::name("undefined")),
            };
            let branch = |piece| match applied(piece, "piece1.piece")? {
                [value, condition] => Some((condition.clone(), value.clone())),
                _ => None,
            };
            shapes::cases(pieces.iter().map(branch).collect::<Option<_>>()?, otherwise).ok()
        }
        // Symbols whose arguments are packed otherwise than ours, and our own symbols.
        ("minmax1.min" | "minmax1.max", [set]) => match set.node() {
            Node::List(Bracket::Curly, members) if members.len() > 1 => {
                Some(Tree::call(&id[8..], members.clone()))
            }
            _ => None,
        },
        ("permutation1.list_perm", _) => Some(Tree::call("perm", vec![list(Bracket::Square)?])),
        ("kladblok1.quote", [inner]) => Some(Tree::new(Node::Quote(inner.clone()))),
        ("kladblok1.program", [body]) => Some(Tree::leaf(Object::Program(Program::new(
            syntax::tidy_body(body.as_leaf()?.as_text()?).ok()?,
        )))),
        _ => STATISTICS
            .iter()
            .find(|(_, symbol)| *symbol == id)
            .and_then(|(name, _)| Some(Tree::call(*name, vec![list(Bracket::Tuple)?]))),
    }
}

fn analysis(id: &str, arguments: &[Syntax]) -> Option<Syntax> {
    let bound = |word: &str, ends: [Syntax; 2], function| {
        let (variable, body) = abstraction(function)?;
        Some(Tree::call(word, [ends, [body, variable]].concat()))
    };
    match (id, arguments) {
        ("transc1.log", [base, x]) => Some(shapes::logarithm(base.clone(), x.clone())),
        ("arith1.sum" | "arith1.product", [over, function]) => {
            bound(&id[7..], range(over, &["interval1.integer_interval"])?, function)
        }
        ("calculus1.defint", [over, function]) => bound(
            "int",
            range(
                over,
                &[
                    "interval1.oriented_interval",
                    "interval1.ordered_interval",
                    "interval1.interval",
                ],
            )?,
            function,
        ),
        ("calculus1.diff" | "calculus1.int", [function]) => {
            let (variable, body) = abstraction(function)?;
            Some(Tree::infix(
                Op::MapsTo,
                variable.clone(),
                Tree::call(
                    if id.ends_with("int") { "integrate" } else { "diff" },
                    vec![body, variable],
                ),
            ))
        }
        ("calculus1.nthdiff", [order, function]) => {
            let (variable, body) =
                abstraction(function).filter(|_| shapes::integer(order).is_some())?;
            Some(Tree::infix(
                Op::MapsTo,
                variable.clone(),
                shapes::derivative(body, &variable, order),
            ))
        }
        ("limit1.limit", [point, side, function]) => {
            let (variable, body) = abstraction(function)?;
            LIMITS
                .iter()
                .find(|(_, symbol)| *symbol == identity(side))
                .map(|(word, _)| Tree::call(*word, vec![body, variable, point.clone()]))
        }
        _ => None,
    }
}

/// A variable, or `x in S` for one with the attribute that gives its type.
fn parameter(variable: &Syntax) -> Option<Syntax> {
    match variable.as_call() {
        Some((_, [attributes, name])) => match attributes.entries() {
            [key, domain] if identity(key) == "ecc.type" && name.as_name().is_some() => {
                Some(Tree::infix(Op::In, name.clone(), domain.clone()))
            }
            _ => None,
        },
        _ => variable.as_name().map(|_| variable.clone()),
    }
}

pub fn binding(binder: &Syntax, variables: &[Syntax], body: &Syntax) -> Syntax {
    let parameters: Option<Vec<Syntax>> = variables.iter().map(parameter).collect();
    match (identity(binder).as_str(), parameters.filter(|parameters| !parameters.is_empty())) {
        ("fns1.lambda", Some(mut parameters)) => {
            let pattern = if parameters.len() == 1 {
                parameters.remove(0)
            } else {
                Tree::list(Bracket::Tuple, parameters)
            };
            Tree::infix(Op::MapsTo, pattern, body.clone())
        }
        (id @ ("quant1.forall" | "quant1.exists"), Some(parameters)) => {
            let (quantifier, guard) = if id.ends_with("forall") {
                (Op::ForAll, Op::Implies)
            } else {
                (Op::Exists, Op::And)
            };
            parameters.into_iter().rev().fold(body.clone(), |body, parameter| {
                // A reader may ignore attributes, so the writer states the type as a guard too.
                let bare = body
                    .operands(guard)
                    .filter(|(test, _)| **test == parameter && parameter.op().is_some())
                    .map_or(&body, |(_, rest)| rest);
                Tree::prefix(quantifier, Tree::infix(Op::Colon, parameter, bare.clone()))
            })
        }
        _ => Tree::call(
            "openmath_bind",
            vec![binder.clone(), Tree::list(Bracket::Tuple, variables.to_vec()), body.clone()],
        ),
    }
}
