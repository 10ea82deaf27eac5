//! Words that give a formula another form, and the derivative.

use super::derivation::{explain, object_of};
use super::equations::Equation;
use super::substitution::substitute;
use crate::machine::Written;
use crate::machine::{
    Argument, Entries, Error, Form, Kind, Machine, Result, Subject, Word, is, overload,
};
use crate::math::Ordered;
use crate::math::calculus;
use crate::math::decide::{Claim, Facts, decide};
use crate::math::expr::Function;
use crate::math::expr::{Condition, Expr, Line, Relation, Steps};
use crate::math::{self, Name};
use crate::object::{Lambda, Object};
use crate::syntax::Tree;

pub static SUBJECT: Subject = Subject {
    title: "Algebra",
    words: &[
        Word::computes("simplify", "The shortest equal form that the rules find")
            .suits(&[(is::quotient, 9), (is::expression, 8), (is::constant, 7), (is::relation, 5), (is::constants, 2)])
            .does(&[overload!(|m, f: Formulas| reform(
                m,
                &f.0,
                "No rule gives a shorter form.",
                &Expr::simplify_in_steps
            ))])
            .examples(&[
                ("'(x^2-1)/(x-1)' simplify", "'x + 1'"),
                ("'sin(x)^2+cos(x)^2' simplify", "1"),
                ("'sqrt(x^2)' simplify", "'abs(x)'"),
            ])
            .seeing_domain()
            .synonyms("simplified, simp, simplification")
            .topics("reduce, tidy, shorten, cancel"),
        Word::computes("expand", "Multiply out all products and powers of sums")
            .suits(&[(is::product_of_sums, 8), (is::unexpanded, 9)])
            .does(&[overload!(|m, f: Formulas| reform(
                m,
                &f.0,
                "There is nothing to multiply out.",
                &Expr::expand_in_steps
            ))])
            .examples(&[("'(x+2)(x-3)' expand", "'x^2 - x - 6'"), ("'(a+b)^2' expand", "'a^2 + 2*a*b + b^2'")])
            .synonyms("distribute, multiplyout, foil")
            .topics("multiply out, remove brackets, parentheses"),
        Word::computes(
            "factor",
            "A polynomial or a fraction of them as a product of irreducible factors over the rationals",
        )
        .suits(&[(is::polynomial, 9), (is::quotient, 6), (is::equation, 7), (is::product_of_sums, 1)])
        .does(&[overload!(|m, f: Formulas| factor(m, &f.0))])
        .examples(&[("'12x^2+12x+3' factor", "'3*(2*x + 1)^2'"), ("'x^3-y^3' factor", "'(x - y)*(x^2 + x*y + y^2)'")]),
        Word::computes("collect", "Gather the terms that have the same power of a variable")
            .does(&[overload!(|m, f: Formulas, x: Name| collect(m, &f.0, x))])
            .examples(&[("'a*x+b*x+x^2+c' x collect", "'x^2 + (a + b)*x + c'")])
            .synonyms("gather")
            .topics("like terms, group terms"),
        Word::computes("together", "Put over one denominator, in lowest terms")
            .suits(&[(is::sum_of_fractions, 9)])
            .does(&[overload!(|m, f: Formulas| {
                let rule = "put over the least common denominator, and cancel";
                reform(m, &f.0, "It is one fraction already.", &|f, steps| in_one_step(rule, f, f.together()?, steps))
            })])
            .examples(&[("'1/x+1/(x+1)' together", "'(2*x + 1)/(x*(x + 1))'")])
            .synonyms("combine, ratsimp")
            .topics("common denominator, add fractions, single fraction"),
        Word::computes("apart", "Split into partial fractions in a variable")
            .suits(&[(is::quotient, 6)])
            .does(&[overload!(|m, f: Formulas, x: Name| reform(
                m,
                &f.0,
                "It cannot be split further.",
                &|f, steps| apart(f, x, steps)
            ))])
            .examples(&[("'1/(x^2+x)' x apart", "'1/x - 1/(x + 1)'")])
            .synonyms("partfrac, partialfractions")
            .topics("partial fraction decomposition"),
        Word::computes("subst", "Put a value in the place of a variable or of a part; tuples give several at once")
            .suits(&[(is::expression, 4), (is::relation, 4)])
            .does(&[
                overload!(|m, f: Object, x: Name, value: Object| substitute(m, &f, &[(x, value)])),
                overload!(|m, f: Object, names: Entries, values: Entries| match names_of(&names.0)? {
                    names if names.len() == values.0.len() =>
                        substitute(m, &f, &names.into_iter().zip(values.0.iter().cloned()).collect::<Vec<_>>()),
                    _ => Err(Error::new("needs as many values as variables")),
                }),
                overload!(|m, f: Formulas, part: Expr, value: Expr| {
                    if part.as_number().is_some() {
                        return Err(Error::new(format!(
                            "needs a variable or a part to replace, but got {}",
                            m.show(part)
                        )));
                    }
                    each(m, &f.0, "That part does not occur.", &|f, steps| {
                        in_one_step("replace", f, replaced(f, &part, &value)?, steps)
                    })
                }),
            ])
            .forms(&[
                Form::Call("subst(f, x = value)", "subst(f, x, value)"),
                Form::Call("subst(f, x = a, y = b)", "subst(f, (x, y), (a, b))"),
                Form::Call("subst(f, x = a, y = b, z = c)", "subst(f, (x, y, z), (a, b, c))"),
                Form::Phrase("subst f at a", "subst(f, a)"),
            ])
            .examples(&[("'x^2+y' x 'a+2a' subst", "'9*a^2 + y'"), ("'x-y' (x, y) (y, x) subst", "'-x + y'")])
            .synonyms("substitute, subs, replace, plugin")
            .topics("substitution, plug in, fill in, evaluate at"),
        Word::computes("diff", "The derivative with respect to a variable, or to those of a tuple in turn")
            .suits(&[(is::expression, 7), (is::function, 7)])
            .does(&[
                overload!(|m, f: Formulas, x: Name| differentiate(m, &f.0, x)),
                overload!(|m, f: Formulas, names: Entries| names_of(&names.0)?
                    .into_iter()
                    .try_fold(f.0, |f, x| differentiate(m, &f, x))),
            ])
            .forms(&[
                Form::Call("diff(f, x, n)", "diffn(f, x, n)"),
                Form::Phrase("diff f at a", "diffat(f, a)"),
            ])
            .examples(&[
                ("'x*sin(x)' x diff", "'x*cos(x) + sin(x)'"),
                ("'f(x^2)' x diff", "'2*x*diffat(f(u), u, x^2)'"),
                ("'x^2*y^3' (x, y) diff", "'6*x*y^2'"),
            ])
            .synonyms("differentiate, derivative, derive, deriv")
            .topics("differentiation, slope, rate of change, partial derivative"),
        Word::computes("diffat", "The derivative with respect to a variable, at a point")
            .does(&[overload!(|m, f: Written, x: Name, point: Expr| {
                let mut steps = m.trace();
                m.warn_if_complex(x, &point)?;
                let value = calculus::slope_at(&f.value, &f.domain, x, &point, &mut steps)?;
                steps.remark("This is the slope at {}.", &[&point]);
                explain(m, steps).map(|()| value)
            })])
            .examples(&[("'x^3' x 2 diffat", "12")])
            .synonyms("derivativeat")
            .topics("slope at a point, tangent"),
        Word::computes("polygamma", "The derivative of order n + 1 of ln(gamma(x))")
            .does(&[overload!(|m, n: Expr, x: Expr| {
                m.say(|_| "Its numeric value comes from its recurrence and from Stirling's series.");
                Ok(Function::Polygamma.call(vec![n, x])?)
            })])
            .examples(&[("0 1.0 polygamma", "-0.577215664902")])
            .synonyms("digamma, trigamma")
            .topics("psi function"),
    ],
};

/// A number, a formula, an equation or a function, or a collection of such.
pub struct Formulas(pub Object);

fn is_made_of_formulas(object: &Object) -> bool {
    match object {
        Object::Matrix(_) | Object::Function(_) => true,
        _ => {
            object.is_scalar()
                || (Equation::KIND.accepts)(object)
                || object.entries().is_some_and(|all| all.iter().all(is_made_of_formulas))
        }
    }
}

impl Argument for Formulas {
    const KIND: Kind = Kind {
        description: "a formula, an equation or a collection of them",
        accepts: is_made_of_formulas,
        specificity: 1,
    };

    fn take(object: &Object, _: &Machine) -> Result<Self> {
        Ok(Self(object.clone()))
    }
}

pub fn names_of(objects: &[Object]) -> Result<Vec<Name>> {
    objects
        .iter()
        .map(|object| object.as_symbol().ok_or_else(|| Error::new("needs names as its variables")))
        .collect()
}

type Change<'a> = &'a dyn Fn(&Expr, &mut Steps) -> math::Result<Expr>;

/// Replaces a part as it is written, also where it holds the variable of a held call.
fn replaced(f: &Expr, part: &Expr, value: &Expr) -> math::Result<Expr> {
    crate::budget::descend()?;
    if f == part || !f.any(&|inner| matches!(inner.node(), math::expr::Node::Bound(_))) {
        return f.replace(part, value);
    }
    let plain = f.replace(part, value)?;
    let math::expr::Node::Bound(bound) = f.node() else {
        return if plain == *f {
            f.map_children(|child| replaced(child, part, value))
        } else {
            Ok(plain)
        };
    };
    let (word, arguments) = bound.written()?;
    let is_variable = |argument: &Expr| argument.as_symbol().is_some_and(|it| !part.is_free_of(it));
    if !arguments.iter().any(is_variable) {
        return Ok(plain);
    }
    let arguments = arguments.iter().map(|argument| replaced(argument, part, value));
    math::binders::held_call(word.into(), arguments.collect::<math::Result<_>>()?)
}

fn in_one_step(
    rule: &'static str,
    before: &Expr,
    after: Expr,
    steps: &mut Steps,
) -> math::Result<Expr> {
    steps.rewrite(rule, &[], before, &after);
    Ok(after)
}

/// Changes each scalar in an object: the sides of an equation, the body of a function, the entries of a collection.
fn map_scalars(
    machine: &mut Machine,
    object: &Object,
    change: &mut dyn FnMut(&mut Machine, &Object, Expr) -> Result<Object>,
) -> Result<Object> {
    if let Some(expr) = object.expr(machine.angle())? {
        return change(machine, object, expr);
    }
    if let Object::Function(function) = object {
        let facts = function
            .parameters()
            .iter()
            .fold(machine.facts(), |facts, (name, _)| facts.without(*name));
        let mut body = Object::quoted(function.body().clone())?;
        // A parameter named `i` or `e` is no constant.
        for (name, _) in function.parameters() {
            body = body.with_symbol(*name, *name)?;
        }
        let body = machine.under(&facts, |machine| map_scalars(machine, &body, change))?;
        let parameters = function.tree().node().children().next().cloned();
        let changed = parameters.and_then(|parameters| {
            Lambda::new(&Tree::infix(crate::syntax::Op::MapsTo, parameters, machine.tree(&body)))
        });
        return Ok(changed.map_or(body, Object::Function));
    }
    if let Some(Equation { left, relation, right }) =
        object.as_formula().and_then(|_| Equation::of(&machine.tree(object)))
    {
        let (left, right) =
            (map_scalars(machine, &left, change)?, map_scalars(machine, &right, change)?);
        return Equation { left, relation, right }.into_object(machine);
    }
    let changed = object.map_entries(|entry| map_scalars(machine, entry, change))?;
    changed.ok_or_else(|| {
        Error::new(format!(
            "needs formulas that stand for numbers, but got {}",
            machine.describe(object)
        ))
    })
}

fn changed(
    machine: &mut Machine,
    given: &Object,
    expr: &Expr,
    if_same: &'static str,
    change: Change,
) -> Result<Object> {
    let mut steps = machine.trace();
    let result = change(expr, &mut steps)?;
    machine.explain(|m, why| {
        match m.tree(given) != m.tree(&expr.clone().into()) {
            true => {
                why.step("sort, and collect like terms and powers", given.clone(), expr.clone())
            }
            false if result == *expr => why.say(if_same),
            false => {}
        }
        Ok(())
    })?;
    explain(machine, steps)?;
    machine.unwatched(|machine| machine.settle(result, given.has_decimal()))
}

fn each(
    machine: &mut Machine,
    object: &Object,
    if_same: &'static str,
    change: Change,
) -> Result<Object> {
    map_scalars(machine, object, &mut |machine, given, expr| {
        changed(machine, given, &expr, if_same, change)
    })
}

/// `each` for a change that keeps the value, and so has to say where it widens the domain.
pub(super) fn reform(
    machine: &mut Machine,
    object: &Object,
    if_same: &'static str,
    change: Change,
) -> Result<Object> {
    let result = each(machine, object, if_same, change)?;
    machine.explain(|m, why| {
        let mut has_obscure = false;
        let (kept, mut lost) = (in_factors(result.domain(m.angle())?)?, Vec::new());
        for condition in in_factors(object.domain(m.angle())?)? {
            // The poles of a factorial have no plain condition.
            let is_obscure = condition.0.any(&|it| it.argument_of(Function::Floor).is_some());
            if is_obscure || Facts::in_force().judge(&condition).is_yes() {
                has_obscure |= is_obscure && !kept.contains(&condition);
                continue;
            }
            let line = condition.line()?;
            lost.extend((!kept.contains(&condition) && !lost.contains(&line)).then_some(line));
        }
        if !lost.is_empty() {
            why.say(format!(
                "The two are equal where the first is defined, which needs {}.",
                m.show(object_of(m, &Line::All(lost))?)
            ));
        } else if has_obscure {
            why.say("This assumes that the first is defined.");
        }
        Ok(())
    })?;
    Ok(result)
}

/// With a condition for each factor of what may not be zero.
fn in_factors(conditions: Vec<Condition>) -> Result<Vec<Condition>> {
    let mut split = Vec::new();
    for condition in conditions {
        if condition.1 != Relation::Unequal {
            split.push(condition);
            continue;
        }
        for (base, exponent) in condition.0.factor()?.factors().iter().map(Expr::split_power) {
            let base = if base.looks_negative() { base.negated()? } else { base.clone() };
            if !base.is_constant() && !base.is_proved_positive() && !exponent.looks_negative() {
                split.push(Condition(base, Relation::Unequal));
            }
        }
    }
    Ok(split)
}

fn factor(machine: &mut Machine, object: &Object) -> Result<Object> {
    match object.expr(machine.angle())? {
        Some(number) if object.as_formula().is_some() && number.as_rational().is_some() => {
            machine.say(|_| "The formula is a number, which is split into primes.");
            machine.compute("factor", [number.into()])
        }
        _ => {
            let result =
                reform(machine, object, "It has no proper factor.", &Expr::factor_in_steps)?;
            machine.say(|_| "No factor splits further over the rationals.");
            Ok(result)
        }
    }
}

fn apart(f: &Expr, x: Name, steps: &mut Steps) -> math::Result<Expr> {
    let result = f.apart(x)?;
    let given = f.restrictions()?;
    let is_new = |own: &&Condition| {
        own.1 == Relation::Unequal && own.0.is_free_of(x) && !given.contains(own)
    };
    if !result
        .restrictions()?
        .iter()
        .filter(is_new)
        .all(|own| decide(Claim::Generic(&own.0)).is_yes())
    {
        return Err(math::Error::undecided("whether two factors of the denominator are equal"));
    }
    if steps.is_on() && result != *f {
        let together =
            in_one_step("one fraction, with its denominator in factors", f, f.together()?, steps)?;
        steps.rewrite(
            "divide, and give each power of each factor a fraction of its own",
            &[],
            &together,
            &result,
        );
    }
    Ok(result)
}

/// The result is a formula as if typed, because the normal form would put the terms in its own order.
fn collect(machine: &mut Machine, object: &Object, x: Name) -> Result<Object> {
    use crate::syntax::Op::{Divide, Minus, Negate, Plus, Times};
    map_scalars(machine, object, &mut |machine, given, expr| {
        let mut groups: Vec<(Expr, Expr)> = expr.grouped_by(x)?.into_iter().collect();
        let degree = |part: &Expr| match part.split_power() {
            (base, exponent) if base.as_symbol() == Some(x) => exponent.as_rational(),
            _ => part.is_one().then(|| 0.into()),
        };
        groups.order_by_key(|(part, _)| std::cmp::Reverse((degree(part).is_none(), degree(part))));
        let mut sum = None;
        let tree = |expr: Expr| machine.tree(&expr.into());
        for (part, coefficient) in groups {
            let pieces =
                if part.is_one() { coefficient.terms().to_vec() } else { vec![coefficient] };
            for piece in pieces {
                let is_negative = piece.terms().iter().all(Expr::looks_negative);
                let size = if is_negative { piece.negated()? } else { piece };
                let term = match size.terms().len() {
                    1 => tree(size.times(&part)?),
                    _ if part.split_power().1.looks_negative() => {
                        Tree::infix(Divide, tree(size), tree(part.recip()?))
                    }
                    _ => Tree::infix(Times, tree(size), tree(part.clone())),
                };
                sum = Some(match sum {
                    None if is_negative => Tree::prefix(Negate, term),
                    None => term,
                    Some(sum) => Tree::infix(if is_negative { Minus } else { Plus }, sum, term),
                });
            }
        }
        let result = sum
            .filter(|_| !expr.is_constant())
            .map_or_else(|| Ok(expr.multiplied_out()?.into()), Object::quoted)?;
        machine.explain(|_, why| {
            why.step(
                format!("multiply out, and gather equal powers of {x}"),
                given.clone(),
                result.clone(),
            );
            Ok(())
        })?;
        Ok(result)
    })
}

fn differentiate(machine: &mut Machine, object: &Object, x: Name) -> Result<Object> {
    if Equation::of(&machine.tree(object))
        .is_some_and(|equation| equation.relation != Relation::Equal)
    {
        return Err(Error::new("an inequality says nothing about the derivatives of its sides"));
    }
    map_scalars(machine, object, &mut |machine, given, f| {
        let mut steps = machine.trace();
        let slope = f.derivative_in_steps(x, &mut steps)?;
        steps.remark("This holds wherever {} has a derivative.", &[&f]);
        explain(machine, steps)?;
        machine.unwatched(|machine| machine.settle(slope, given.has_decimal()))
    })
}
