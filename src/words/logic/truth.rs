//! Truth tables, satisfiability and normal forms.

use super::numbers::{self, Finding};
use super::session;
use crate::budget::{self, Limit};
use crate::machine::{
    Entries, Error, Machine, Result, Statement, Subject, Word, counted, is, overload,
};
use crate::math;
use crate::math::logic::{
    self, Assignment, Clauses, Connective, Counterexample, Failure, Formula, Sequent, Shape, Symbol,
};
use crate::object::proof::{self, Reader};
use crate::object::{Explanation, Matrix, Object, Syntax, Truth};
use crate::render::proof::{facts, failure};
use crate::syntax::{Bracket, Op, Tree};

/// `why` shows the table of a formula with up to this many atoms.
const MOST_TABULATED: usize = 4;

pub static SUBJECT: Subject = Subject {
    title: "Logic",
    words: &[
        Word::computes("truthtable", "The truth table, as a matrix with a row of headings")
            .suits(&[(is::statement, 9)])
            .does(&[overload!(|m, statement: Statement| {
                m.say(|_| "There is a row for each way to give the variables a value, counting up from all false.");
                table(&[&statement.0], false)
            })])
            .examples(&[
                ("'not p' truthtable", "[[p, not p], [false, true], [true, false]]"),
                ("'p or undefined' truthtable", "~[false, undefined], [true, true]]"),
            ])
            .topics("Boolean table, logic"),
        Word::computes("kleenetable", "The truth table in which each variable may also be undefined")
            .added()
            .does(&[overload!(|m, statement: Statement| {
                m.say(|_| "In Kleene's strong logic a result is defined only if true and false in the place of `undefined` give the same.");
                table(&[&statement.0], true)
            })])
            .examples(&[("'not p' kleenetable", "[[p, not p], [false, true], [undefined, undefined], [true, false]]")])
            .topics("three-valued truth table, undefined, partial functions"),
        Word::computes("istautology", "Whether a statement is true whatever its variables are")
            .suits(&[(is::statement, 9)])
            .does(&[overload!(|m, statement: Statement| {
                let sequent = Reader::regrouping().sequent(&statement.0)?;
                Ok(!is_possible(m, &sequent, &[&statement.0], "the statement false")? && is_defined(m, &sequent)?)
            })])
            .examples(&[("'p or not p' istautology", "true"), ("'p => q' istautology", "false")])
            .synonyms("tautology")
            .topics("valid, always true"),
        Word::computes("issatisfiable", "Whether some values of its variables make a statement true")
            .suits(&[(is::statement, 7)])
            .does(&[overload!(|m, statement: Statement| {
                let absurdity = Sequent::new([&meaning(&statement.0)?], &Formula::constant(false));
                is_possible(m, &absurdity, &[&statement.0], "the statement true")
            })])
            .examples(&[("'p & not q' issatisfiable", "true"), ("'p & not p' issatisfiable", "false")])
            .synonyms("satisfiable")
            .topics("SAT, consistent, contradiction"),
        Word::computes("isequivalent", "Whether two statements always have the same truth value")
            .suits_pair(is::statement, 8)
            .does(&[overload!(|m, a: Statement, b: Statement| {
                are_equivalent(m, &a.0, &b.0)
            })])
            .examples(&[("'p => q' 'not q => not p' isequivalent", "true")])
            .synonyms("equivalent")
            .topics("logical equivalence"),
        Word::computes("|=", "Whether a claim is true wherever the premises are")
            .does(&[
                overload!(|m, premises: Entries, claim: Statement| {
                    entails(m, premises.0.iter().map(|premise| m.tree(premise)).collect(), &claim.0)
                }),
                overload!(|m, premise: Statement, claim: Statement| entails(m, vec![premise.0], &claim.0)),
            ])
            .examples(&[("(p => q, p |= q)", "true"), ("'p or q' p |=", "false")])
            .synonyms("entails")
            .topics("follows from, consequence, valid argument"),
        Word::computes("nnf", "Negation normal form: only `&` and `or`, with `not` on the atoms")
            .does(&[overload!(|m, statement: Statement| {
                m.say(|_| "`=>`, `<=>` and `xor` are written out, and each `not` moves inwards by De Morgan's laws.");
                statement_object(proof::flat_tree(&logic::negation_normal_form(&meaning(&statement.0)?)?)?)
            })])
            .examples(&[("'not (p => q or r)' nnf", "'p & not q & not r'")])
            .topics("De Morgan, push negations"),
        Word::computes("cnf", "Conjunctive normal form: an equivalent `&` of clauses with `or`")
            .suits(&[(is::statement, 5)])
            .does(&[overload!(|m, statement: Statement| normal_form(m, &statement.0, Op::And))])
            .examples(&[("'p or q & r' cnf", "'(p or q) & (p or r)'")])
            .topics("product of sums, clauses"),
        Word::computes("dnf", "Disjunctive normal form: an equivalent `or` of terms with `&`")
            .suits(&[(is::statement, 5)])
            .does(&[overload!(|m, statement: Statement| normal_form(m, &statement.0, Op::Or))])
            .examples(&[("'p & (q or r)' dnf", "'p & q or p & r'")])
            .topics("sum of products, minterms"),
    ],
};

/// A statement as a formula. A sequent says that its assumptions imply its claim.
fn meaning(tree: &Syntax) -> Result<Formula> {
    let sequent = Reader::regrouping().sequent(tree)?;
    Ok(match sequent.assumptions() {
        [] => sequent.claim,
        assumptions => Connective::Implies
            .join(&Formula::balanced(Connective::And, assumptions), &sequent.claim),
    })
}

fn statement_object(tree: Syntax) -> Result<Object> {
    Ok(match tree.as_name().map(|name| name.as_str()) {
        Some("true") => true.into(),
        Some("false") => false.into(),
        Some("undefined") => Truth::Undefined.into(),
        _ => Object::quoted(tree)?,
    })
}

fn entails(machine: &mut Machine, premises: Vec<Syntax>, claim: &Syntax) -> Result<bool> {
    let question =
        Tree::infix(Op::Entails, Tree::list(Bracket::Tuple, premises.clone()), claim.clone());
    let sequent: Sequent = Reader::regrouping().sequent(&question)?;
    let columns: Vec<&Syntax> = premises.iter().chain([claim]).collect();
    Ok(!is_possible(machine, &sequent, &columns, "the premises true and the claim false")?
        && is_defined(machine, &sequent)?)
}

fn are_equivalent(machine: &mut Machine, a: &Syntax, b: &Syntax) -> Result<bool> {
    let (first, second) = (meaning(a)?, meaning(b)?);
    let difference =
        Sequent::new([&Connective::Xor.join(&first, &second)], &Formula::constant(false));
    if is_possible(machine, &difference, &[a, b], "the two statements differ")? {
        return Ok(false);
    }
    for (defined, other) in
        [(&first, &second), (&second, &first)].into_iter().filter(|_| first != second)
    {
        if !other.partial_terms().is_empty()
            && !is_defined(machine, &Sequent::new(&defined.domain().conjuncts(), other))?
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the claim has a value wherever the assumptions are true.
fn is_defined(machine: &mut Machine, sequent: &Sequent) -> Result<bool> {
    let meant = session::meant(machine, sequent)?;
    let sequent = meant.as_ref().unwrap_or(sequent);
    if sequent.claim.partial_terms().is_empty() {
        return numbers::refusal(machine, sequent)?
            .map_or(Ok(true), |reason| Err(Error::new(reason)));
    }
    let Err(doubt) = numbers::require_defined(machine, sequent) else { return Ok(true) };
    let values = numbers::undefined_at(machine, sequent)?.ok_or(doubt)?;
    machine.explain(|m, why| {
        why.say(match values.as_slice() {
            [] => "But it is undefined.".into(),
            _ => format!("But it is undefined where {}.", numbers::told(m, &values)),
        });
        why.certify(numbers::pairs(&values)?);
        Ok(())
    })?;
    Ok(false)
}

/// The atoms, and then each statement that is not one of them. An atom with a partial function may be undefined.
fn table(statements: &[&Syntax], is_three_valued: bool) -> Result<Object> {
    let unknown = Tree::name("(undefined)");
    let renaming: Vec<_> = statements
        .iter()
        .flat_map(|it| it.walk())
        .filter_map(Tree::as_name)
        .find(|it| it.spells("undefined"))
        .map(|it| (it, unknown.clone()))
        .into_iter()
        .collect();
    let read = |tree: &Syntax| {
        if renaming.is_empty() { meaning(tree) } else { meaning(&tree.substitute(&renaming)?) }
    };
    let formulas: Vec<Formula> = statements.iter().map(|tree| read(tree)).collect::<Result<_>>()?;
    let mut atoms = Formula::balanced(Connective::And, &formulas).atoms();
    atoms.retain(|atom| atom.as_variable() != unknown.as_name());
    let choices = |atom: &Formula| match atom.domain().at(&Default::default()) {
        Some(false) => &[Truth::Undefined][..],
        Some(true) if !is_three_valued => &[Truth::False, Truth::True],
        _ => &[Truth::False, Truth::Undefined, Truth::True],
    };
    let choices: Vec<&[Truth]> = atoms.iter().map(choices).collect();
    let is_shown = |(formula, _): &(&Formula, _)| statements.len() == 1 || !atoms.contains(formula);
    let (columns, headings): (Vec<&Formula>, Vec<&Syntax>) =
        formulas.iter().zip(statements).filter(is_shown).unzip();
    let (width, rows) = (
        atoms.len() + columns.len(),
        choices.iter().fold(1usize, |rows, it| rows.saturating_mul(it.len())),
    );
    Limit::Entries.check(width.saturating_mul(rows))?;
    let headings = atoms.iter().map(proof::tree).chain(headings.into_iter().cloned().map(Ok));
    let mut entries: Vec<Object> =
        headings.map(|tree| statement_object(tree?)).collect::<Result<_>>()?;
    let mut values = vec![Truth::False; atoms.len()];
    for row in 0..rows {
        budget::progress(row, rows)?;
        let mut rest = row;
        for (value, own) in values.iter_mut().zip(&choices).rev() {
            (*value, rest) = (own[rest % own.len()], rest / own.len());
        }
        entries.extend(values.iter().copied().map(Object::from));
        entries.extend(
            columns.iter().map(|formula| Object::from(truth_under(formula, &atoms, &values))),
        );
    }
    Ok(Matrix::new(width, entries)?.into())
}

/// In Kleene's strong logic. An atom that is not listed is undefined.
fn truth_under(formula: &Formula, atoms: &[Formula], values: &[Truth]) -> Truth {
    let part = |part: &Formula| truth_under(part, atoms, values);
    match formula.shape() {
        Shape::Constant(value) => (*value).into(),
        Shape::Not(inner) => part(inner).negated(),
        Shape::Binary(Connective::And, a, b) => part(a).min(part(b)),
        Shape::Binary(Connective::Or, a, b) => part(a).max(part(b)),
        Shape::Binary(Connective::Implies, a, b) => part(a).implies(part(b)),
        Shape::Binary(Connective::Iff, a, b) => part(a).iff(part(b)),
        Shape::Binary(Connective::Xor, a, b) => part(a).iff(part(b)).negated(),
        _ => atoms
            .iter()
            .position(|it| it == formula)
            .map_or(Truth::Undefined, |place| values[place]),
    }
}

/// A symbol that has a meaning outside logic, so that a model which ignores that meaning shows nothing.
pub fn meaningful_symbol(machine: &Machine, formula: &Formula) -> Option<String> {
    let atoms = formula.atoms();
    let is_constant = |name| machine.registry.find(name).is_some_and(|entry| entry.is_value());
    atoms.iter().filter(|atom| atom.as_variable().is_none()).flat_map(Formula::symbols).find_map(
        |symbol| match symbol {
            Symbol::Name(name) => is_constant(name).then(|| format!("`{name}`")),
            Symbol::Sign(sign) => (symbol != Symbol::equality()).then(|| format!("`{sign}`")),
            Symbol::Numeral(_) | Symbol::Index(_) => Some("numbers".into()),
            Symbol::Series { is_sum, .. } => {
                Some(if is_sum { "`sum`" } else { "`product`" }.into())
            }
            Symbol::Triple(_) | Symbol::Program(_) => Some("`hoare`".into()),
        },
    )
}

/// The same question for a statement about numbers; `None` if arithmetic does not settle it.
fn is_possible_in_numbers(
    machine: &mut Machine,
    sequent: &Sequent,
    effect: &str,
) -> Result<Option<bool>> {
    if !sequent.has_arithmetic() {
        return Ok(None);
    }
    let meant = session::meant(machine, sequent)?;
    let sequent = meant.as_ref().unwrap_or(sequent);
    if numbers::obstacle(machine, sequent).is_some() {
        return Ok(None);
    }
    session::warn_of_ignored(machine, sequent)?;
    let finding = numbers::settle(machine, sequent)?;
    machine.explain(|m, why| {
        match &finding {
            Finding::Proof(script) => {
                why.say(format!("There is a proof that no real numbers make {effect}."));
                numbers::narrate(why, script);
            }
            Finding::Counterexample(values) if values.is_empty() => {
                why.say(format!("Evaluating makes {effect}."))
            }
            Finding::Counterexample(values) => {
                why.say(format!(
                    "This makes {effect}, as evaluating it shows: {}.",
                    numbers::told(m, values)
                ));
                why.certify(numbers::pairs(values)?);
            }
            Finding::Neither => {}
        }
        Ok(())
    })?;
    Ok((!matches!(finding, Finding::Neither))
        .then_some(matches!(finding, Finding::Counterexample(_))))
}

/// Whether anything makes the assumptions true and the claim false. `effect` says what that would do to `columns`.
fn is_possible(
    machine: &mut Machine,
    sequent: &Sequent,
    columns: &[&Syntax],
    effect: &str,
) -> Result<bool> {
    let formula = &match (sequent.assumptions(), sequent.claim.as_constant()) {
        ([only], Some(false)) => only.clone(),
        _ => sequent.denial(),
    };
    let (atoms, found) = (formula.atoms(), logic::satisfy(formula)?);
    if found.is_some()
        && atoms.iter().any(|atom| atom.as_variable().is_none())
        && let Some(answer) = is_possible_in_numbers(machine, sequent, effect)?
    {
        return Ok(answer);
    }
    let are_independent =
        |atom: &Formula| matches!(atom.shape(), Shape::Atom(..)) && atom.as_equation().is_none();
    let meaningful = meaningful_symbol(machine, formula);
    let is_propositional = found.is_none() || atoms.iter().all(are_independent);
    let found = match found {
        Some(_) if !is_propositional => first_order_model(machine, formula, effect)?,
        found => found,
    };
    if let (Some(_), Some(symbol)) = (&found, meaningful) {
        return Err(math::Error::undecided(format!(
            "this: no proof and no example was found, and it may depend on the meaning of {symbol}"
        ))
        .into());
    }
    machine.explain(|_, why| {
        match &found {
            Some(values) if is_propositional => {
                why.say(format!("This makes {effect}: {}.", facts(values)))
            }
            None if is_propositional => why.say(format!(
                "No values of the {} make {effect}: the SAT solver met a conflict in every case.",
                counted(atoms.len(), "variable")
            )),
            _ => {}
        }
        if is_propositional && (1..=MOST_TABULATED).contains(&atoms.len()) {
            why.show(table(columns, false)?);
        }
        found.as_ref().map_or(Ok(()), |values| certify(why, values))
    })?;
    Ok(found.is_some())
}

fn first_order_model(
    machine: &mut Machine,
    formula: &Formula,
    effect: &str,
) -> Result<Option<Assignment>> {
    match logic::refute(formula) {
        Ok(()) => {
            machine
                .say(|_| format!("No model makes {effect}: every branch of the tableau closes."));
            Ok(None)
        }
        Err(Failure::Refuted(Counterexample { size, facts: values })) => {
            machine.say(|_| {
                format!(
                    "A model with {} makes {effect}: {}.",
                    counted(size, "thing"),
                    facts(&values)
                )
            });
            Ok(Some(values))
        }
        Err(other) => Err(Error::from(failure(other))),
    }
}

fn certify(why: &mut Explanation, values: &Assignment) -> Result<()> {
    let pair = |(atom, value): &(Formula, bool)| {
        Object::tuple([Object::quoted(proof::tree(atom)?)?, (*value).into()])
    };
    why.certify(Object::set(values.iter().map(pair).collect::<math::Result<Vec<_>>>()?)?);
    Ok(())
}

/// `outer` joins the rows of the normal form.
fn normal_form(machine: &mut Machine, statement: &Syntax, outer: Op) -> Result<Object> {
    /// With more atoms, asking the solver whether the formula is constant could take long.
    const MOST_SOLVED: usize = 100;
    let (formula, is_conjunctive) = (meaning(statement)?, outer == Op::And);
    for value in [false, true] {
        if formula.atoms().len() <= MOST_SOLVED
            && logic::satisfy(&formula.signed(!value))?.is_none()
        {
            machine.say(|_| {
                format!("The SAT solver finds that it is {value} whatever its variables are.")
            });
            return Ok(value.into());
        }
    }
    let Clauses { atoms, rows } = if is_conjunctive {
        Clauses::conjunctive(&formula)
    } else {
        Clauses::disjunctive(&formula)
    }?;
    let inner = if is_conjunctive { Op::Or } else { Op::And };
    machine.say(|_| {
        let (inner, outer) = (inner.ascii(), outer.ascii());
        format!(
            "Negations move inwards, and `{inner}` is distributed over `{outer}`. A part that has an atom and its \
             negation, or that contains another part, is dropped. That leaves {}.",
            counted(rows.len(), "part")
        )
    });
    let literals = atoms
        .iter()
        .map(|atom| Ok([proof::tree(&!atom)?, proof::tree(atom)?]))
        .collect::<Result<Vec<_>>>()?;
    let joined = |op, operands: Vec<Syntax>| {
        Tree::chain(op, operands)
            .unwrap_or_else(|| Tree::name(if op == Op::And { "true" } else { "false" }))
    };
    let literal =
        |&(atom, value): &(u32, bool)| literals[atom as usize][usize::from(value)].clone();
    statement_object(joined(
        outer,
        rows.iter().map(|row| joined(inner, row.iter().map(literal).collect())).collect(),
    ))
}
