//! How the words of algebra work on quantities.
//!
//! Each base unit becomes a positive symbol, the word works as ever, and the symbols become units again.

use super::arithmetic::refuse_point;
use super::conversion::{converted, exactly_in, with_unit};
use crate::machine::{Error, Machine, Result};
use crate::math::Name;
use crate::math::daily::unit::Unit;
use crate::math::decide::Fact;
use crate::math::expr::{self, Condition, Expr, Function, Relation};
use crate::object::{Angle, Object, Quantity, Syntax, spelled_quantity};
use crate::syntax::{Node, Op, Tree};

/// The units that stand for the base dimensions in one call.
#[derive(Default)]
struct Basis {
    /// The base unit, the first unit of that dimension that was met, and its symbol.
    chosen: Vec<(Name, Name, Name)>,
    /// The other units met, in which a result may be given.
    met: Vec<Unit>,
    asks_decimals: bool,
    /// Whether the base units count as the number 1.
    is_numeric: bool,
}

impl Basis {
    fn choose(&mut self, machine: &Machine, tree: &Syntax) -> Result<()> {
        for (_, unit) in tree.walk().filter_map(spelled_quantity) {
            let unit = machine.read_unit(&unit.to_string())?;
            for &(name, _) in unit.factors() {
                if let Some(base) =
                    machine.measure(&Unit::named(name).of_differences())?.dimension.as_name()
                {
                    self.adopt(base, Unit::named(name).of_differences().as_name().unwrap_or(name));
                }
            }
            self.met.push(unit);
        }
        Ok(())
    }

    fn adopt(&mut self, base: Name, unit: Name) -> (Name, Name) {
        if let Some(&(_, unit, symbol)) = self.chosen.iter().find(|it| it.0 == base) {
            return (unit, symbol);
        }
        let unit = if self.is_numeric { base } else { unit };
        // No user can type this name, and in a message it reads as what it stands for.
        self.chosen.push((base, unit, Name::new(&format!("1_{unit}"))));
        self.adopt(base, unit)
    }

    /// The tree with each quantity as a number times powers of the symbols.
    fn in_symbols(&mut self, machine: &mut Machine, tree: &Syntax) -> Result<Syntax> {
        crate::budget::descend()?;
        let (sign, unsigned) = match tree.node() {
            Node::Prefix(Op::Negate, size) if size.op() == Some(Op::Unit) => (-1i64, size),
            _ => (1, tree),
        };
        let Some((value, unit)) = spelled_quantity(unsigned) else {
            if let Node::Postfix(Op::Percent, _) = tree.node() {
                return Err(Error::new(
                    "write a percentage as a fraction in a formula with quantities",
                ));
            }
            // A function sees a quantity in its own unit: `floor(1500_m)` is not `floor(1.5_km)`.
            if is_call_on_quantities(machine, tree) {
                let value = machine.unwatched(|machine| machine.evaluate(tree))?;
                if matches!(value, Object::Quantity(_) | Object::Number(_)) {
                    let tree = machine.tree(&value);
                    return self.in_symbols(machine, &tree);
                }
            }
            return tree.map_children(|part| self.in_symbols(machine, part));
        };
        let unit = machine.read_unit(&unit.to_string())?;
        let (mut target, mut symbols) = (Unit::default(), Expr::one());
        // An angle alone is a number, but in a speed of turning the radian says what is counted.
        let whole = machine.measure(&unit)?.dimension;
        let dimension = if whole.without_angle().is_one() { Unit::default() } else { whole };
        for (base, power) in dimension.factors() {
            let (own, symbol) = self.adopt(*base, *base);
            target = target.times(&Unit::named(own).pow(power));
            symbols = symbols.times(&Expr::symbol(symbol).pow(&power.clone().into())?)?;
        }
        if machine.angle() == Angle::Degrees && machine.measure(&unit)?.dimension.is("rad") {
            target = Unit::named("deg");
        }
        let value = Object::quoted(self.in_symbols(machine, value)?)?;
        let signed = machine.compute("*", [value, sign.into()])?;
        let value = machine
            .unwatched(|m| exactly_in(m, &Quantity { value: signed.clone(), unit }, &target))?;
        self.asks_decimals |= value.has_decimal() || value != signed && !target.is_one();
        let value = machine.tree(&value);
        Ok(if self.is_numeric {
            value
        } else {
            Tree::infix(Op::Times, value, machine.tree(&symbols.into()))
        })
    }

    /// A result with units in the place of their symbols.
    fn in_units(&self, machine: &mut Machine, result: &Object) -> Result<Object> {
        if let Some(entries) = result.map_entries(|entry| self.in_units(machine, entry))? {
            return Ok(entries);
        }
        let Some(expr) = result.expr(machine.angle())? else {
            let one = |&(_, unit, symbol): &(Name, Name, Name)| {
                (
                    symbol,
                    machine.tree(&Quantity { value: 1i64.into(), unit: Unit::named(unit) }.into()),
                )
            };
            let units: Vec<_> = self.chosen.iter().map(one).collect();
            let tree = machine.tree(result);
            let is_touched =
                tree.free_names().iter().any(|name| units.iter().any(|it| it.0 == *name));
            if !is_touched {
                return Ok(result.clone());
            }
            // Working out the constant calls refuses such as `asin(4_m)`.
            let tree = tree.substitute(&units)?;
            for call in tree.walk() {
                if is_call_on_quantities(machine, call) {
                    machine.evaluate(call)?;
                }
            }
            return Ok(Object::literal(&tree)?);
        };
        let expr = self.without_logarithms_of_units(machine, expr)?;
        self.scalar(machine, &expr)
    }

    fn has_symbol(&self, expr: &Expr) -> bool {
        expr.any(&|part| self.unit_of(part).is_some())
    }

    /// `ln(2*m) - ln(m)` as `ln(2)`, which holds because the symbols are positive. Unless they cancel, all stays.
    fn without_logarithms_of_units(&self, machine: &mut Machine, expr: Expr) -> Result<Expr> {
        let argument = |part: &Expr| match part.node() {
            expr::Node::Call(Function::Ln, inner) if self.has_symbol(&inner[0]) => {
                Some(inner[0].clone())
            }
            _ => None,
        };
        if !expr.any(&|part| argument(part).is_some()) {
            return Ok(expr);
        }
        let split = expr.rewrite(&|part| {
            let Some(mut rest) = argument(&part) else { return Ok(part) };
            let mut logarithms = Vec::new();
            for factor in rest.terms()[0].factors().to_vec() {
                let (base, exponent) = factor.split_power();
                if self.unit_of(base).is_some() {
                    let terms = rest.terms().iter().map(|term| term.over(&factor));
                    rest = Expr::sum(terms.collect::<Result<Vec<_>, _>>()?)?;
                    logarithms.push(exponent.times(&Function::Ln.of(base)?)?);
                }
            }
            Function::Ln.of(&rest)?.plus(&Expr::sum(logarithms)?)
        })?;
        let expanded = machine.compute("expand", [split.into()])?.expr(Angle::Radians)?;
        Ok(expanded.filter(|it| !it.any(&|part| argument(part).is_some())).unwrap_or(expr))
    }

    fn unit_of(&self, symbol: &Expr) -> Option<Name> {
        self.chosen.iter().find(|it| Some(it.2) == symbol.as_symbol()).map(|it| it.1)
    }

    fn scalar(&self, machine: &mut Machine, expr: &Expr) -> Result<Object> {
        let mut sum: Option<Object> = None;
        for term in expr.terms() {
            let (mut unit, mut constant, mut open) = (Unit::default(), Expr::one(), Expr::one());
            for factor in term.factors() {
                let (base, exponent) = factor.split_power();
                match self.unit_of(base).zip(exponent.as_rational()) {
                    Some((name, power)) => unit = unit.times(&Unit::named(name).pow(&power)),
                    None if factor.is_constant() => constant = constant.times(factor)?,
                    None => open = open.times(factor)?,
                }
            }
            let value = machine
                .settle(constant, self.asks_decimals && (open.is_one() || !unit.is_one()))?;
            let (coefficient, open) =
                (self.named(machine, value, &unit)?, self.evaluated(machine, open)?);
            let term = match (&coefficient, &open) {
                _ if open == 1i64.into() => coefficient,
                _ if coefficient == 1i64.into() => open,
                _ => machine.compute("*", [coefficient, open])?,
            };
            sum = Some(match sum {
                Some(sum) => machine.compute("+", [sum, term])?,
                None => term,
            });
        }
        Ok(sum.unwrap_or_else(|| 0i64.into()))
    }

    /// A product of several base units in a unit that was met, or in the SI's name for it.
    fn named(&self, machine: &mut Machine, value: Object, unit: &Unit) -> Result<Object> {
        let (quantity, dimension) =
            (with_unit(value.clone(), unit)?, machine.measure(unit)?.dimension);
        let is_it = |other: &Unit| machine.measure(other).is_ok_and(|it| it.dimension == dimension);
        let met = self.met.iter().find(|it| is_it(it) && it.zero_point().is_none()).cloned();
        let usual =
            || dimension.usual_units().into_iter().next().filter(|_| unit.factors().len() > 2);
        match met.or_else(usual).filter(|_| !unit.is_one()) {
            Some(name) if super::conversion::factor(machine, unit, &name)?.is_one() => {
                with_unit(value, &name)
            }
            Some(name) => converted(machine, &quantity, &name),
            None => Ok(quantity),
        }
    }

    fn evaluated(&self, machine: &mut Machine, open: Expr) -> Result<Object> {
        let units = self.chosen.iter().map(|&(_, unit, symbol)| {
            (symbol, Quantity { value: 1i64.into(), unit: Unit::named(unit) }.into())
        });
        evaluated_with(machine, &open.into(), units.collect())
    }
}

fn is_call_on_quantities(machine: &Machine, tree: &Syntax) -> bool {
    let is_word = |name: &Name| machine.registry.find(*name).is_some_and(|word| word.arity > 0);
    tree.as_call().is_some()
        && tree.free_names().iter().all(is_word)
        && tree.walk().any(|part| spelled_quantity(part).is_some())
}

/// The scale of a formula that is a temperature in Celsius or Fahrenheit. It refuses what arithmetic on them would.
fn points_in(machine: &Machine, tree: &Syntax) -> Result<Option<Unit>> {
    crate::budget::descend()?;
    if let Some((_, unit)) = spelled_quantity(tree) {
        let unit = machine.read_unit(&unit.to_string())?;
        return Ok(unit.zero_point().map(|_| unit));
    }
    let mut points = Vec::new();
    for part in tree.node().children() {
        points.push(points_in(machine, part)?);
    }
    match (tree.op(), &points[..]) {
        (Some(Op::Plus), [Some(scale), Some(_)]) => refuse_point(scale, "the sum of two")?,
        (Some(Op::Minus), [_, Some(_)]) => {}
        (Some(Op::Plus | Op::Minus | Op::Negate), _) => {
            return Ok(points.into_iter().flatten().next());
        }
        (
            Some(Op::Times | Op::Space | Op::Divide | Op::Power),
            [Some(scale), _] | [_, Some(scale)],
        ) => refuse_point(scale, "a multiple, quotient or power of it")?,
        _ => {}
    }
    Ok(None)
}

/// The value of a formula where these names have values, and every other stands for itself.
pub fn evaluated_with(
    machine: &mut Machine,
    f: &Object,
    values: Vec<(Name, Object)>,
) -> Result<Object> {
    let tree = machine.tree(f);
    let stored = tree.free_names().into_iter().filter(|&name| {
        machine
            .value_of(name)
            .is_some_and(|it| !matches!(it, Object::Function(_) | Object::Program(_)))
    });
    let locals: Vec<_> = stored.map(|name| (name, Object::symbol(name))).chain(values).collect();
    machine.unwatched(|m| m.with_locals(locals, |m| m.evaluate(&tree)))
}

fn stripped(machine: &mut Machine, basis: &mut Basis, object: &Object) -> Result<Object> {
    if !object.has_unit() {
        return Ok(object.clone());
    }
    match object.map_entries(|entry| stripped(machine, basis, entry))? {
        Some(entries) => Ok(entries),
        None => Ok(Object::quoted(basis.in_symbols(machine, &machine.tree(object))?)?),
    }
}

pub fn through_symbols(machine: &mut Machine, word: &str, arguments: &[Object]) -> Result<Object> {
    let mut basis = Basis::default();
    for argument in arguments {
        let tree = machine.tree(argument);
        points_in(machine, &tree)?;
        basis.choose(machine, &tree)?;
    }
    let plain =
        arguments.iter().map(|it| stripped(machine, &mut basis, it)).collect::<Result<Vec<_>>>()?;
    if plain.iter().any(Object::has_unit) {
        return Err(Error::new("this formula has a unit that cannot be read"));
    }
    let is_positive =
        |it: &(Name, Name, Name)| Fact::Holds(Condition(Expr::symbol(it.2), Relation::Greater));
    let facts = machine.facts().with(basis.chosen.iter().map(is_positive));
    let result = machine.under(&facts, |m| {
        let result = m.compute(word, plain)?;
        let tidy = |entry: &Object| match entry.expr(Angle::Radians)? {
            Some(expr) => Ok::<_, Error>(facts.evaluate(&expr)?.into()),
            None => Ok(entry.clone()),
        };
        Ok::<_, Error>(result.map_entries(tidy)?.unwrap_or(result))
    })?;
    let result = machine.unwatched(|m| basis.in_units(m, &result))?;
    machine.say(|_| {
        let units = crate::machine::listed(basis.chosen.iter().map(|it| it.1.to_string()), "and");
        format!("Every quantity is written in {units}. Those count as positive constants while `{word}` works, and what is left of them is the unit of the result.")
    });
    Ok(result)
}

/// The formula with each quantity as its value in the base units.
pub fn in_base_numbers(machine: &mut Machine, f: &Object) -> Result<Object> {
    stripped(machine, &mut Basis { is_numeric: true, ..Basis::default() }, f)
}
