//! A triple, and the contracts that it relies on, as triples of commands.

use std::sync::Arc;

use super::executor::{Binding, Executor, Row, Value, outside};
use super::{Surroundings, Triple};
use crate::math::logic::{
    self, Action, Aside, Command, Comparison, Duty, Formula, Note, Specification, Term,
};
use crate::math::verification::weakest;
use crate::math::{Error, Name, Result};
use crate::object::{Lambda, Object, Syntax};
use crate::syntax::{Op, Tree};

pub struct Procedure {
    pub source: Triple,
    pub triple: logic::Triple,
    /// Each input as it is written, its variable, and whether it is a truth value.
    pub inputs: Vec<(Name, Name, bool)>,
    /// The names in the conditions that stand for any number.
    pub ghosts: Vec<Name>,
    /// Each variable that keeps the first value of an input, with that input.
    pub copies: Vec<(Name, Name)>,
    pub rows: Vec<Row>,
    /// Whether it leaves what its postcondition expects and changes no global variable, as a call with a contract must.
    is_plain: bool,
    /// The global variables that it takes for constants, and those that it stores in.
    reads: Vec<Name>,
    writes: Vec<Name>,
}

pub struct Translation {
    pub procedures: Vec<Procedure>,
    /// The triple with the definitions and the contracts that it needs as further arguments.
    pub written: Syntax,
}

impl Translation {
    pub fn specification(&self) -> Specification {
        let triples = self.procedures.iter().map(|it| it.triple.clone()).collect();
        Specification { triples, written: Aside(Arc::new(self.written.clone())) }
    }
}

/// Reads what `Translation::written` has.
pub fn read(tree: &Syntax) -> Result<Translation> {
    let parts = |tree: &Syntax| -> Option<(Triple, Vec<Syntax>)> {
        let (_, [pre, program, post, more @ ..]) = tree.as_call()? else { return None };
        let Object::Program(program) = program.as_leaf()? else { return None };
        Some((
            Triple { pre: pre.clone(), program: program.clone(), post: Lambda::new(post)? },
            more.to_vec(),
        ))
    };
    let misfit = || {
        Error::invalid(
            "a triple needs a precondition, a program and a function, and then definitions or contracts",
        )
    };
    let (triple, more) = parts(tree).ok_or_else(misfit)?;
    let (mut definitions, mut offered) = (Vec::new(), Vec::new());
    for part in &more {
        match part.operands(Op::Assign) {
            Some((name, value)) => definitions.push((name.as_name().ok_or_else(misfit)?, value)),
            None => offered.push(parts(part).ok_or_else(misfit)?.0),
        }
    }
    let definition = |name| definitions.iter().find(|it| it.0 == name).map(|it| it.1.clone());
    Surroundings::new(&definition, offered).translate(&triple)
}

impl Surroundings<'_> {
    pub fn translate(self, triple: &Triple) -> Result<Translation> {
        self.procedures.borrow_mut().push(triple.clone());
        let mut procedures = Vec::new();
        loop {
            let Some(source) = self.procedures.borrow().get(procedures.len()).cloned() else {
                break;
            };
            procedures.push(self.procedure(source)?);
        }
        if self.called.borrow().iter().any(|&place| !procedures[place].is_plain) {
            return Err(Error::invalid(
                "a recursion can be verified only if it takes numbers, leaves numbers or truth values, and stores only in locals",
            ));
        }
        for &place in self.called.borrow().iter() {
            if let Some(name) =
                procedures[0].writes.iter().find(|it| procedures[place].reads.contains(it))
            {
                return Err(outside(format!(
                    "storing in the global `{name}`, which a recursive program reads,"
                )));
            }
        }
        let mut more: Vec<Syntax> = Vec::new();
        for (name, value) in self.used.take() {
            more.push(Tree::infix(Op::Assign, Tree::name(name), value));
        }
        more.extend(
            procedures[1..].iter().map(|it| it.source.written(it.source.pre.clone(), Vec::new())),
        );
        Ok(Translation { procedures, written: triple.written(triple.pre.clone(), more) })
    }

    fn procedure(&self, source: Triple) -> Result<Procedure> {
        let mut executor = Executor::new(self, &source);
        let conjuncts = source.conjuncts();
        let mut inputs = Vec::new();
        for name in source.inputs() {
            let declaration = Tree::infix(Op::In, Tree::name(name), Tree::name("Boolean"));
            let is_truth = conjuncts.contains(&&declaration);
            inputs.push((name, executor.fresh(name, is_truth), is_truth));
        }
        let meanings = |executor: &Executor, copies: &[(Name, Name)]| -> Vec<(Name, Binding)> {
            let first =
                |own: Name| copies.iter().find(|copy| copy.1 == own).map_or(own, |copy| copy.0);
            inputs
                .iter()
                .map(|&(name, own, _)| (name, Binding::Fixed(executor.read(first(own)))))
                .collect()
        };

        // The precondition, whose other names are ghosts. A truth value is 0 or 1.
        executor.ghosts = Some(Vec::new());
        let mut pre = Vec::new();
        for conjunct in conjuncts {
            pre.push(executor.assumed(conjunct, meanings(&executor, &[]))?);
        }
        for &(_, own, _) in inputs.iter().filter(|input| input.2) {
            pre.push(Formula::any(
                [0, 1].map(|it| Comparison::Equal.of(&Term::Free(own), &Term::number(it))).into(),
            ));
        }
        let ghosts = executor.ghosts.take();

        // The program, after a copy of each input that it changes.
        let body = executor.main(&inputs)?;
        let (assigned, mut copies) = (body.assigned(), Vec::new());
        for &(name, own, is_truth) in inputs.iter().filter(|input| assigned.contains(&input.1)) {
            copies.push((executor.fresh(Name::new(&format!("{name}0")), is_truth), own));
        }
        let keeping =
            Action::Assign(copies.iter().map(|&(copy, own)| (copy, Term::Free(own))).collect());
        let command = Command::sequence(&[Command::new(keeping, Note::default()), body]);

        // The postcondition, in which the inputs have their first values.
        executor.ghosts = ghosts;
        let fits = |(value, is_truth): (&Value, bool)| {
            matches!((value, is_truth), (Value::Number(_), false) | (Value::Truth(_), true))
        };
        let is_plain = executor.stack.iter().zip(source.truth_results()).all(fits)
            && executor.globals.is_empty()
            && inputs.iter().all(|it| !it.2);
        let post = match executor.is_dead {
            true => Formula::constant(true),
            false => {
                let (results, known) =
                    (std::mem::take(&mut executor.stack), meanings(&executor, &copies));
                executor.postcondition(&source.post, known, results)?
            }
        };
        // A run keeps a stored formula as it is, and would look its names up if it evaluated that.
        if let Some(name) = executor.quoted.iter().find(|it| executor.locals.contains(it)) {
            return Err(outside(format!("a local `{name}`, which a stored formula also names,")));
        }
        pre.extend(logic::bounds_of_constants(&|name| {
            executor.constants.iter().any(|it| it.spells(name.as_str()))
        }));
        let triple = logic::Triple { pre: Formula::all(pre), command, post };
        let (reads, writes) =
            (executor.constants.clone(), executor.globals.iter().map(|it| it.0).collect());
        let (ghosts, rows) = (executor.ghosts.unwrap_or_default(), executor.rows);
        Ok(Procedure {
            source: source.clone(),
            triple,
            inputs,
            ghosts,
            copies,
            rows,
            reads,
            writes,
            is_plain,
        })
    }
}

impl Executor<'_> {
    /// The steps and the value of a condition, with these names in scope and no others.
    fn condition(
        &mut self,
        condition: &Syntax,
        known: Vec<(Name, Binding)>,
    ) -> Result<(Command, Formula)> {
        let mut claim = Formula::constant(true);
        let command = self.collect(&mut |it| {
            it.scoped(known.clone(), true, &mut |it| it.formula(condition))?;
            claim = it.pop_truth("a condition")?;
            Ok(())
        })?;
        if self.is_dead {
            return Err(Error::invalid(
                "a condition of the triple stops with an error, whatever the input is",
            ));
        }
        Ok((command, claim))
    }

    /// A formula that is enough for the condition to be true.
    fn required(&mut self, condition: &Syntax, known: Vec<(Name, Binding)>) -> Result<Formula> {
        let (command, claim) = self.condition(condition, known)?;
        weakest(&command, &claim, true)?.ok_or_else(with_loop)
    }

    /// A formula that holds wherever the condition is true. Of a lone comparison it also says that it has a value.
    fn assumed(&mut self, condition: &Syntax, known: Vec<(Name, Binding)>) -> Result<Formula> {
        self.lenient_steps = 0;
        let (command, claim) = self.condition(condition, known)?;
        let is_strict = condition.op().is_some_and(Op::is_comparison) && self.lenient_steps == 1;
        let claim = weakest(&command, &claim, is_strict)?.ok_or_else(with_loop)?;
        // In the logic every term is real, which a run need not find.
        let asks_whether_real = |part: &Formula| {
            part.as_membership().is_some_and(|it| it.1.spells("Real"))
                && !part.partial_terms().is_empty()
        };
        if claim.walk(|_| true).skip(1).any(asks_whether_real) {
            return Err(outside("a precondition that asks whether a term is not real"));
        }
        Ok(claim)
    }

    pub(super) fn postcondition(
        &mut self,
        post: &Lambda,
        mut known: Vec<(Name, Binding)>,
        mut results: Vec<Value>,
    ) -> Result<Formula> {
        let parameters = post.parameters();
        if let [Value::Tuple(entries)] = results.as_slice()
            && parameters.len() != 1
        {
            results = entries.clone();
        }
        if results.len() != parameters.len() {
            let (left, taken) = (results.len(), parameters.len());
            return Err(Error::invalid(format!(
                "the program leaves {left} on the stack, but the postcondition is a function of {taken}"
            )));
        }
        known.extend(parameters.iter().map(|it| it.0).zip(results.into_iter().map(Binding::Fixed)));
        let member = |(name, set): &(Name, Option<Syntax>)| {
            Some(Tree::infix(Op::In, Tree::name(*name), set.clone()?))
        };
        let parts = parameters.iter().filter_map(member).chain([post.body().clone()]);
        self.required(&Tree::chain(Op::And, parts).unwrap_or_else(|| post.body().clone()), known)
    }

    /// Checks the precondition on the arguments, and then takes the postcondition for all that is known of the results.
    pub(super) fn call_by_contract(&mut self, place: usize, contract: &Triple) -> Result<()> {
        let (names, mut terms) = (contract.inputs(), Vec::new());
        for _ in &names {
            terms.insert(0, self.pop_number("a recursive program")?);
        }
        let arguments = terms.iter().map(|term| Binding::Fixed(Value::Number(term.clone())));
        let mut known: Vec<(Name, Binding)> = names.into_iter().zip(arguments).collect();
        // The contract holds for any value of a name such as N in `n = N`, and so for that of the argument.
        for (left, right) in
            contract.conjuncts().into_iter().filter_map(|it| it.operands(Op::Equal))
        {
            for (ghost, input) in [(left, right), (right, left)] {
                let value = |name: &Syntax| known.iter().find(|it| Some(it.0) == name.as_name());
                if let (Some(name), None, Some(input)) =
                    (ghost.as_name(), value(ghost), value(input))
                    && self.may_be_ghost(name)
                {
                    let binding = input.1.clone();
                    known.push((name, binding));
                }
            }
        }
        let pre = self.required(&contract.pre, known.clone())?;
        self.assert(pre, Duty::Contract);
        let kinds = contract.post.parameters().iter().zip(contract.truth_results());
        let results: Vec<Name> = kinds.map(|(it, is_truth)| self.fresh(it.0, is_truth)).collect();
        let values: Vec<Value> = results.iter().map(|&name| self.read(name)).collect();
        let post = self.postcondition(&contract.post, known, values.clone())?;
        self.commands.push(Command::new(
            Action::Choose(results, post),
            Note { number: place, terms, ..self.note() },
        ));
        self.stack.extend(values);
        Ok(())
    }
}

fn with_loop() -> Error {
    outside("a condition that calls a program with a loop or a recursion")
}
