//! Calls of words that own a variable, and the facts under which words run.

use super::call::{Caller, operator_for, written_call};
use super::{Entry, Error, Machine, Message, Result, Results};
use crate::math::Name;
use crate::math::decide::{Fact, Facts};
use crate::math::expr::functions::Plane;
use crate::math::expr::{self, Binder, Condition, Expr, Function, Reach, Relation, Sweep};
use crate::object::{Object, Syntax, domain, spells_constant};
use crate::syntax::{Node, Op, Tree};

/// What holds while the body of a binder is evaluated.
#[derive(Clone, Default)]
pub(super) struct Scope {
    /// The symbols that stand for bound variables, in this call and in its callers.
    bound: Vec<(Name, Sweep)>,
    /// Whether the facts in force are this machine's already.
    has_facts: bool,
    /// Whether a step stays as it is typed if its normal form would be defined at more points.
    pub keeps_domain: bool,
    /// The branches of the undecided choices that are being evaluated.
    pub open_choices: Vec<Syntax>,
}

/// A bound variable as it is written, and the symbol that stands for it.
struct Standing {
    written: Name,
    symbol: Name,
    /// Where the result of an open binder is taken, unless at that symbol.
    place: Option<Object>,
}

/// The facts that reach the body of a binder with this variable.
pub(super) fn reaching(binder: &Binder, variable: Name, facts: &Facts) -> Facts {
    match (binder.reach, binder.name) {
        (_, "subst") => facts.clone(),
        // The point of an expansion may lie anywhere.
        (Reach::Closed, _) | (_, "taylor") => facts.without(variable),
        // A derivative needs the reals around a point.
        (Reach::Open, _) => facts.loosened(&|name| name == variable),
    }
}

impl Machine {
    /// The assumptions, and what is known of the bound variables.
    pub fn facts(&self) -> Facts {
        if self.scope.has_facts {
            Facts::in_force()
        } else {
            Facts::default().with(self.variables.assumptions().iter().cloned())
        }
    }

    pub fn under<T>(&mut self, facts: &Facts, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope.has_facts, true);
        let result = facts.enforce(|| work(self));
        self.scope.has_facts = outer;
        result
    }

    /// Whether an assumption is about a symbol of the formula.
    pub fn is_assumed(&self, expr: &Expr) -> bool {
        let assumptions = self.variables.assumptions();
        let is_about = |name: Name| {
            assumptions.iter().any(|fact| fact.mentions(name)) && self.facts().mention(name)
        };
        !assumptions.is_empty() && expr.symbols().into_iter().any(is_about)
    }

    pub(super) fn is_in_binder(&self) -> bool {
        !self.scope.bound.is_empty()
    }

    /// Whether it holds a bound variable, and so is about to become a number.
    pub fn awaits_value(&self, object: &Object) -> bool {
        self.is_in_binder() && {
            let symbols = self.tree(object).free_names();
            self.scope.bound.iter().any(|(name, _)| symbols.contains(name))
        }
    }

    /// Whether it is the variable of an enclosing sum, product or integral.
    pub fn is_swept(&self, name: Name) -> bool {
        self.scope
            .bound
            .iter()
            .any(|&(own, sweep)| own == name && matches!(sweep, Sweep::Between | Sweep::Integers))
    }

    /// Whether a word would take a bound variable for a label, or look at how it is written.
    pub(super) fn must_wait(&self, entry: &Entry, arguments: &[Object]) -> bool {
        let is_on_forms = entry.records.iter().any(|word| word.is_on_forms);
        let is_misread = |argument: &Object| match argument {
            Object::Set(members) => members.len() > 1 || is_on_forms,
            Object::Tuple(_) | Object::Vector(_) | Object::Matrix(_) => {
                is_on_forms && !entry.name.spells("size")
            }
            Object::Formula(_) => is_on_forms,
            _ => false,
        };
        self.is_in_binder()
            && entry.binder.is_none()
            && entry.is_value()
            && arguments.iter().any(|argument| is_misread(argument) && self.awaits_value(argument))
    }

    /// The result of a step, or the step as typed if the result has lost a condition of its domain.
    pub(super) fn with_its_domain(
        &self,
        name: Name,
        arguments: &[Object],
        results: Results,
        caller: Caller,
    ) -> Result<Results> {
        let is_step = || {
            operator_for(name, arguments.len())
                .is_some_and(|op| op.is_arithmetic() || op.is_comparison() || op == Op::Mod)
                || Function::named(name).is_some()
                || ["sqrt", "exp", "inv", "root", "sq"].iter().any(|word| name.spells(word))
        };
        let Results::One(result) = &results else { return Ok(results) };
        if caller != Caller::Formula
            || !arguments.iter().all(Object::is_scalar)
            || !arguments.iter().any(|it| it.as_formula().is_some())
            || !is_step()
        {
            return Ok(results);
        }
        let written =
            written_call(name, arguments.iter().map(|argument| self.tree(argument)).collect());
        let kept = result.domain(self.angle())?;
        let is_kept =
            domain(&written, self.angle())?.iter().all(|condition| kept.contains(condition));
        Ok(if is_kept { results } else { Results::One(Object::quoted(written)?) })
    }

    /// The value of an argument for a word that must see where it has none.
    pub(super) fn value_as_written(&mut self, tree: &Syntax, keeps_typed: bool) -> Result<Object> {
        let outer = (self.scope.keeps_domain, self.modes.keeps_typed);
        (self.scope.keeps_domain, self.modes.keeps_typed) = (true, outer.1 || keeps_typed);
        let value = self.value(tree);
        (self.scope.keeps_domain, self.modes.keeps_typed) = outer;
        value
    }

    /// Does `work` with a local that is a bound symbol, of which only `known` is known.
    pub fn with_bound<T>(
        &mut self,
        variables: &[(Name, Name)],
        sweep: Sweep,
        known: Vec<Fact>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let facts = variables
            .iter()
            .fold(self.facts(), |facts, (_, symbol)| facts.without(*symbol))
            .with(known);
        self.under(&facts, |machine| machine.with_symbols(variables, sweep, work))
    }

    fn with_symbols<T>(
        &mut self,
        variables: &[(Name, Name)],
        sweep: Sweep,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let count = self.scope.bound.len();
        self.scope.bound.extend(variables.iter().map(|&(_, symbol)| (symbol, sweep)));
        let result = self.with_locals(
            variables.iter().map(|&(written, symbol)| (written, Object::symbol(symbol))),
            work,
        );
        self.scope.bound.truncate(count);
        result
    }

    pub(super) fn call_binder(
        &mut self,
        name: Name,
        binder: &Binder,
        arguments: &[Syntax],
    ) -> Result<Object> {
        let (pattern, body) = (&arguments[binder.variable], &arguments[binder.body]);
        let names = match pattern.node() {
            Node::List(_, names) => &names[..],
            _ => std::slice::from_ref(pattern),
        };
        let standing = names
            .iter()
            .filter_map(Tree::as_name)
            .map(|written| self.standing(written, binder, arguments))
            .collect::<Result<Vec<_>>>()?;
        let variables: Vec<(Name, Name)> =
            standing.iter().map(|it| (it.written, it.symbol)).collect();
        let mut values: Vec<Object> = Vec::with_capacity(arguments.len());
        for (place, argument) in arguments.iter().enumerate() {
            let value = if place == binder.body {
                let is_held = binder.sweep == Sweep::Integers && self.needs_numbers(body, &values);
                let evaluate = |machine: &mut Self| match binder.minds_domain {
                    _ if is_held => machine.held(body),
                    true => machine
                        .value_as_written(body, name.spells("solve") || name.spells("csolve")),
                    false => machine.value(body),
                };
                match binder.reach {
                    Reach::Open => {
                        let facts = variables.iter().fold(self.facts(), |facts, &(_, symbol)| {
                            reaching(binder, symbol, &facts)
                        });
                        self.under(&facts, |machine| {
                            machine.with_symbols(&variables, binder.sweep, evaluate)
                        })
                    }
                    Reach::Closed => {
                        let mut known = self.range_facts(binder.sweep, &variables, &values)?;
                        if binder.minds_domain {
                            known.extend(variables.iter().map(|&(_, symbol)| Fact::Every(symbol)));
                        }
                        self.with_bound(&variables, binder.sweep, known, evaluate)
                    }
                }
            } else if place == binder.variable {
                self.with_symbols(&variables, binder.sweep, |machine| machine.value(argument))
            } else {
                self.value(argument)
            };
            // An empty sum or product has no term that could fail.
            let is_empty = binder.sweep == Sweep::Integers
                && matches!(&values[..], [a, b] if b.as_integer().is_some() && a.as_integer() > b.as_integer());
            values.push(match value {
                Err(error) if is_empty && error.can_be_caught() => 1i64.into(),
                value => value?,
            });
        }
        // The symbols that are left in the values are not the locals of the same names.
        let outer = std::mem::replace(&mut self.frame, self.locals.len());
        let slope = self.slope_across_breaks(binder, &standing, &values).transpose();
        let is_taken_at_place = slope.is_some();
        let result = slope.unwrap_or_else(|| self.call_word(name, values));
        self.frame = outer;
        let result = result?;
        let (symbols, places): (Vec<Object>, Vec<Object>) = standing
            .into_iter()
            .filter_map(|it| Some((Object::symbol(it.symbol), it.place?)))
            .unzip();
        if places.is_empty() || is_taken_at_place {
            return Ok(result);
        }
        self.compute("subst", [result, Object::tuple(symbols)?, Object::tuple(places)?])
    }

    /// A derivative at a constant, if the formula has corners or jumps: there the general one may mislead.
    fn slope_across_breaks(
        &mut self,
        binder: &Binder,
        standing: &[Standing],
        values: &[Object],
    ) -> Result<Option<Object>> {
        let has_breaks = |part: &Expr| match part.node() {
            expr::Node::Call(function, _) => {
                matches!(function.record().plane, Plane::NotAnalytic | Plane::RealValued)
            }
            node => matches!(node, expr::Node::Cases(_)),
        };
        let ("diff", [f, x], [Standing { place: Some(place), .. }]) =
            (binder.name, values, standing)
        else {
            return Ok(None);
        };
        if !place.is_scalar()
            || self.is_open(place)
            || !f.expr(self.angle())?.is_some_and(|f| f.any(&has_breaks))
        {
            return Ok(None);
        }
        match self.call_word("diffat".into(), vec![f.clone(), x.clone(), place.clone()]) {
            Err(error) if error.can_be_caught() && !error.is_undefined() => Ok(None),
            slope => slope.map(Some),
        }
    }

    /// `subst` on an answer that has exceptions: at a constant, the question is asked again with the value in it.
    pub(super) fn call_subst(
        &mut self,
        name: Name,
        binder: &Binder,
        arguments: &[Syntax],
    ) -> Result<Object> {
        let general = self.call_binder(name, binder, arguments);
        let has_exceptions = |(word, _): (Name, _)| {
            let words = ["solve", "csolve", "int", "limit", "rank"];
            words.iter().any(|it| word.spells(it)) && self.value_of(word).is_none()
        };
        let [body, variable, value] = arguments else { return general };
        let is_due = body.as_call().is_some_and(has_exceptions)
            && general.as_ref().err().is_none_or(Error::can_be_caught);
        let Some(symbol) = variable.as_name().filter(|_| is_due) else { return general };
        let special = self.unwatched(|machine| {
            let value = machine.value(value)?;
            if !value
                .expr(machine.angle())?
                .is_some_and(|it| it.is_constant() && it.is_proved_real())
            {
                return Ok(None);
            }
            let found = machine.with_locals([(symbol, value.clone())], |it| it.value(body))?;
            let found = machine.compute("subst", [found, Object::symbol(symbol), value])?;
            let differs = match &general {
                Ok(general) => {
                    machine.compute("=", [general.clone(), found.clone()])? == false.into()
                }
                Err(_) => true,
            };
            Ok::<_, Error>(differs.then_some(found))
        });
        match special {
            Ok(Some(value)) => Ok(value),
            Err(error) if !error.can_be_caught() => Err(error),
            _ => general,
        }
    }

    /// Calls a word whose variable is in several of its arguments, as that of `polydiv` is, if the
    /// value of a local has a symbol of the same name. The variable has another name for the time.
    pub(super) fn call_apart(
        &mut self,
        entry: &Entry,
        arguments: &[Syntax],
    ) -> Result<Option<Object>> {
        let Some(written) = entry.variable.and_then(|it| arguments[it.place].as_name()) else {
            return Ok(None);
        };
        // An argument that does not spell the variable out has it in its locals, if at all.
        let others = arguments.iter().filter(|it| it.as_name() != Some(written));
        let spelling = others.map(Tree::used_names).filter(|used| used.contains(&written));
        let mut taken: Vec<Name> = spelling.flatten().collect();
        let held: Vec<Name> = (taken.iter().filter(|&&name| name != written))
            .filter_map(|&name| self.local(name))
            .flat_map(|place| self.tree(&self.locals[place].1).free_names())
            .collect();
        if self.value_of(written).is_some() || !held.contains(&written) {
            return Ok(None);
        }
        self.warn_of_clash(written, entry.name.as_str())?;
        taken.extend(arguments.iter().flat_map(Tree::free_names).chain(held));
        let own = written.fresh(|name| taken.contains(&name) || self.value_of(name).is_some());
        let value = self.with_locals([(written, Object::symbol(own))], |machine| {
            let values = arguments.iter().map(|it| machine.value(it)).collect::<Result<_>>()?;
            machine.call_word(entry.name, values)
        })?;
        self.compute("subst", [value, Object::symbol(own), Object::symbol(written)]).map(Some)
    }

    fn warn_of_clash(&self, variable: Name, word: &str) -> Result<()> {
        self.send(Message::Warning(format!(
            "the `{variable}` of the argument is not the `{variable}` that `{word}` binds; the two differ"
        )))
    }

    /// Chooses the symbol for a variable, so that it is no symbol of an argument that the body uses.
    fn standing(&self, written: Name, binder: &Binder, arguments: &[Syntax]) -> Result<Standing> {
        let used = arguments[binder.body].used_names();
        let local = |name: Name| self.local(name).map(|place| &self.locals[place].1);
        let own = |symbol: Name| match binder.sweep {
            Sweep::Complex => symbol.complex(),
            // The body may stay as typed, where a plain `i` would be the constant.
            _ if binder.minds_domain && spells_constant(symbol) => symbol.unspelled(),
            _ => symbol,
        };

        let others = used.iter().filter(|&&name| name != written).filter_map(|&name| local(name));
        let taken: Vec<Name> = others
            .filter(|value| value.as_number().is_none())
            .flat_map(|value| self.tree(value).free_names())
            .collect();
        // A parameter may say which symbol of an argument is meant, as in `(f, v) |-> diff(v*f, v)`.
        let is_bound = |symbol: Name| self.scope.bound.iter().any(|own| own.0 == symbol);
        let meant =
            local(written).and_then(Object::as_symbol).filter(|&symbol| match is_bound(symbol) {
                true => {
                    taken.contains(&symbol)
                        && (binder.reach == Reach::Open || !used.contains(&written))
                }
                false => taken.contains(&symbol) || !used.contains(&written),
            });
        // A body that does not name the variable holds it in an argument, if at all.
        if meant.is_some() || !used.contains(&written) {
            return Ok(Standing { written, symbol: meant.unwrap_or(written), place: None });
        }
        let outer = local(written)
            .filter(|value| binder.reach == Reach::Open && value.as_symbol() != Some(written));
        let is_hiding = outer.is_some() && self.facts().mention(written);
        // The limits of a sum may be in terms of an outer variable of the same name.
        let is_nested = binder.body > 0
            && arguments[..binder.body].iter().any(|limit| limit.free_names().contains(&written))
            && self.is_swept(written);
        let clashes = taken.contains(&written);
        let symbol = match clashes || is_hiding || is_nested {
            true => written.fresh(|name| {
                name == written
                    || taken.contains(&name)
                    || used.contains(&name)
                    || self.facts().mention(name)
                    || self.value_of(name).is_some()
            }),
            false => written,
        };
        if clashes && !self.is_swept(written) {
            self.warn_of_clash(written, binder.name)?;
        }
        let back =
            (binder.reach == Reach::Open && symbol != written).then(|| Object::symbol(written));
        Ok(Standing { written, symbol: own(symbol), place: outer.cloned().or(back) })
    }

    /// What the limits of a sum or an integral say of its variable.
    fn range_facts(
        &self,
        sweep: Sweep,
        variables: &[(Name, Name)],
        limits: &[Object],
    ) -> Result<Vec<Fact>> {
        let (&[(_, symbol)], [from, to]) = (variables, limits) else { return Ok(Vec::new()) };
        let mut facts =
            Vec::from_iter((sweep == Sweep::Integers).then(|| Fact::Whole(Expr::symbol(symbol))));
        let (Some(from), Some(to)) = (from.expr(self.angle())?, to.expr(self.angle())?) else {
            return Ok(facts);
        };
        let order = if sweep == Sweep::Integers {
            Some(std::cmp::Ordering::Less)
        } else {
            self.facts().enforce(|| from.compare(&to)).ok().flatten()
        };
        let ends = match order {
            Some(order) if order.is_lt() => [from, to],
            Some(order) if order.is_gt() => [to, from],
            _ => return Ok(facts),
        };
        if ends.iter().all(|end| end.is_free_of(symbol)) {
            for (end, relation) in ends.into_iter().zip([Relation::AtLeast, Relation::AtMost]) {
                if end.infinite_sign().is_none() {
                    facts.push(Fact::Holds(Condition(Expr::symbol(symbol).minus(&end)?, relation)));
                }
            }
        }
        Ok(facts)
    }

    /// Whether a summand must wait for each integer, as one with a user's function does.
    fn needs_numbers(&self, summand: &Syntax, limits: &[Object]) -> bool {
        if limits.iter().all(|end| end.as_integer().is_some()) {
            !self.is_elementary(summand)
        } else {
            summand.walk().filter_map(Tree::as_call).any(|(name, _)| name.spells("factor"))
        }
    }

    /// Whether the tree is arithmetic and built-in elementary functions, which mean the same on symbols as on numbers.
    fn is_elementary(&self, tree: &Syntax) -> bool {
        tree.walk().all(|part| match part.as_call() {
            Some((name, _)) => {
                self.value_of(name).is_none()
                    && (Function::named(name).is_some()
                        || name.spells("sqrt")
                        || name.spells("exp"))
            }
            None => {
                !matches!(part.node(), Node::Call(..) | Node::List(..))
                    && part.op().is_none_or(|op| op.is_arithmetic() || op == Op::Factorial)
            }
        })
    }
}
