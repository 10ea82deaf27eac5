//! Calling what users define, and making functions from others.

use super::call::Caller;
use super::term::Term;
use super::{Entry, Error, Machine, Result, Results, counted};
use crate::budget::{self, Limit};
use crate::math::Name;
use crate::object::{Lambda, Object, Syntax};
use crate::syntax::{Op, Tree};

/// What is to be called many times, looked up once.
pub struct Callee {
    object: Object,
    name: Option<Name>,
    word: Option<&'static Entry>,
    /// Whether it is a function whose arguments need no checks.
    is_direct: bool,
}

impl Machine {
    /// Does `work` as one more nested call. A named one cannot see its caller's locals.
    #[inline(always)]
    pub(super) fn in_call<T>(
        &mut self,
        name: Option<Name>,
        work: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        Limit::Calls.check(self.call_depth + 1)?;
        budget::descend()?;
        let outer_frame = self.frame;
        if name.is_some() {
            self.frame = self.locals.len();
        }
        self.call_depth += 1;
        let result = work(self);
        (self.frame, self.call_depth) = (outer_frame, self.call_depth - 1);
        result.map_err(|error| error.in_call(name))
    }

    /// Calls a function, a program, or the word that a symbol names. A number before a bracket multiplies.
    pub fn apply(
        &mut self,
        callee: &Object,
        name: Option<Name>,
        arguments: Vec<Object>,
    ) -> Result<Object> {
        if let Some(name) = name.filter(|&name| {
            self.variables.overloads(name).next().is_some() && self.registry.find(name).is_none()
        }) && let Some(value) = self.call_overload(name, &arguments, false)?
        {
            return Ok(value);
        }
        match (callee.untagged(), callee.as_symbol()) {
            (Object::Function(function), _) => self.call_function(function, name, arguments),
            (Object::Program(program), _) => self.collecting(|machine| {
                machine.stack.extend(arguments)?;
                machine.run_program(program, name)?;
                Ok(Results::Several(Vec::new()))
            }),
            (_, Some(symbol)) => self.call_word(symbol, arguments),
            (object, _) if let Some(entry) = self.indexed(object, &arguments)? => Ok(entry),
            _ if arguments.len() == 1
                && matches!(callee.expr(self.angle()), Ok(Some(expr)) if expr.is_constant()) =>
            {
                self.call_word("*".into(), [vec![callee.clone()], arguments].concat())
            }
            _ => {
                let holder =
                    name.map_or_else(String::new, |name| format!(", which `{name}` holds,"));
                Err(Error::sentence(format!(
                    "{}{holder} is not a function; a product needs `*` here",
                    self.describe(callee)
                )))
            }
        }
    }

    fn call_function(
        &mut self,
        function: &Lambda,
        name: Option<Name>,
        arguments: Vec<Object>,
    ) -> Result<Object> {
        let parameters = function.parameters();
        let arguments = match arguments.as_slice() {
            [Object::Tuple(entries)] if parameters.len() != 1 => entries.to_vec(),
            _ => arguments,
        };
        if arguments.len() != parameters.len() {
            let function = name.map_or_else(|| "the function".into(), |name| format!("`{name}`"));
            return Err(Error::sentence(format!(
                "{function} needs {}, but got {}",
                counted(parameters.len(), "argument"),
                arguments.len()
            )));
        }
        for ((_, domain), argument) in parameters.iter().zip(&arguments) {
            if let Some(domain) = domain {
                let set = self.unwatched(|machine| machine.value_alone(domain))?;
                self.check_member(
                    argument,
                    &set,
                    domain,
                    &name.map_or_else(|| "the function".into(), |name| format!("`{name}`")),
                )?;
            }
        }
        self.run_function(function, name, arguments)
    }

    /// Evaluates the body for arguments that are known to fit.
    pub(super) fn run_function(
        &mut self,
        function: &Lambda,
        name: Option<Name>,
        arguments: Vec<Object>,
    ) -> Result<Object> {
        let start = self.pending.len();
        self.pending.extend(arguments);
        self.run_on_pending(function, name, start)
    }

    /// The same for the pending values from `start` on, which it takes.
    #[inline]
    pub(super) fn run_on_pending(
        &mut self,
        function: &Lambda,
        name: Option<Name>,
        start: usize,
    ) -> Result<Object> {
        let (parameters, base) = (function.parameters(), self.locals.len());
        let compiled = function.compiled(|| {
            let names: Vec<Name> = parameters.iter().map(|(name, _)| *name).collect();
            Term::compile(function.body(), &names, self)
        });
        for ((name, _), value) in parameters.iter().zip(self.pending.drain(start..)) {
            self.locals.push((*name, value));
        }
        let value = self.in_call(name, |machine| {
            machine.frame = base;
            match compiled.filter(|_| !machine.is_plodding()) {
                Some(term) => machine.term(term, base),
                None => machine.value(function.body()),
            }
        });
        self.locals.truncate(base);
        value
    }

    /// Looks up a function, a program or the name of one, which is to be called with so many arguments.
    pub fn callee(&self, object: &Object, arity: usize) -> Callee {
        let name = object.as_symbol();
        let object = name.and_then(|name| self.value_of(name)).unwrap_or(object).clone();
        let is_direct = name.is_none_or(|name| !self.variables.is_extended(name));
        let word = object.as_symbol().and_then(|symbol| self.unhidden_word(symbol));
        let word = word.filter(|entry| is_direct && entry.arity == arity);
        let is_direct =
            is_direct && matches!(&object, Object::Function(function) if function.takes_any(arity));
        Callee { object, name, word, is_direct }
    }

    /// `apply` for what was looked up for this many arguments. The caller keeps it from `why`.
    pub fn call_on(&mut self, callee: &Callee, arguments: &[Object]) -> Result<Object> {
        let start = self.pending.len();
        match (&callee.object, callee.word) {
            (Object::Function(function), _) if callee.is_direct => {
                self.pending.extend_from_slice(arguments);
                self.run_on_pending(function, callee.name, start)
            }
            (_, Some(entry))
                if let [only] = arguments
                    && let Some(value) = self.compute_unseen(entry, only) =>
            {
                Ok(value)
            }
            (_, Some(entry)) => {
                self.pending.extend_from_slice(arguments);
                self.call_pending(entry, Caller::Formula, None)
            }
            (object, None) => self.apply(object, callee.name, arguments.to_vec()),
        }
    }

    /// The tree with the values of the locals written into it, so that it can outlive them.
    pub fn close_over(&self, tree: &Syntax) -> Result<Syntax> {
        if self.frame == self.locals.len() {
            return Ok(tree.clone());
        }
        let local = |name| Some((name, self.tree(&self.locals[self.local(name)?].1)));
        let values: Vec<(Name, Syntax)> = tree.free_names().into_iter().filter_map(local).collect();
        Ok(tree.substitute_arguments(&values)?.within_limits()?)
    }

    /// A word as a function object: `sin` is `x |-> sin(x)`.
    pub(super) fn word_as_function(&self, entry: &Entry) -> Result<Object> {
        let names: Vec<Name> =
            ["x", "y", "z", "u", "v", "w"].into_iter().take(entry.arity).map(Name::new).collect();
        let symbols: Vec<Object> = names.iter().map(|&name| Object::symbol(name)).collect();
        Ok(Object::Function(Lambda::of(
            &names,
            self.tree(&self.hold_as_typed(entry.name, &symbols)?),
        )))
    }

    /// A word applied to functions pointwise: `sin/cos` is `x |-> sin(x)/cos(x)`. Other operands count as constant.
    pub fn pointwise(&self, word: &str, operands: &[Object]) -> Result<Object> {
        let functions = || {
            operands.iter().filter_map(|operand| {
                if let Object::Function(function) = operand { Some(function) } else { None }
            })
        };
        let Some(first) = functions().next() else { return self.hold(word.into(), operands) };
        if functions().any(|function| function.parameters().len() != first.parameters().len()) {
            return Err(Error::new("the functions take different numbers of arguments"));
        }
        let mut taken: Vec<Name> =
            operands.iter().flat_map(|operand| self.tree(operand).free_names()).collect();
        let start = taken.len();
        for (name, _) in first.parameters() {
            taken.push(name.fresh(|name| taken.contains(&name)));
        }
        let names = &taken[start..];
        let body = |operand: &Object| -> Result<Object> {
            let Object::Function(function) = operand else { return Ok(operand.clone()) };
            let renaming: Vec<_> = function
                .parameters()
                .iter()
                .zip(names)
                .map(|((old, _), &new)| (*old, Tree::name(new)))
                .collect();
            Ok(Object::quoted(function.body().substitute(&renaming)?)?)
        };
        let bodies = operands.iter().map(body).collect::<Result<Vec<_>>>()?;
        let body = self.tree(&self.hold_as_typed(word.into(), &bodies)?);
        // The combination is defined where all its parts are.
        let parameter = |(place, &name): (usize, &Name)| {
            let mut domains: Vec<Syntax> =
                functions().filter_map(|function| function.parameters()[place].1.clone()).collect();
            domains.dedup();
            (name, Tree::chain(Op::Intersect, domains))
        };
        Ok(Object::Function(Lambda::typed(names.iter().enumerate().map(parameter).collect(), body)))
    }
}
