//! A derivation as it is being written. The judge must confirm a line before it is taken.

use super::check::{self, Change};
use super::meaning::{Abbreviation, entries, slope};
use super::*;

/// A method that takes more steps than this is no longer one for paper.
const MOST_STEPS: usize = 60;
const LARGEST_LINE: usize = 400;
/// How the rules begin that say nothing if the line only gets another order.
const TIDYING: [&str; 6] = ["collect", "work", "tidy", "regroup", "multiply", "write it as one"];

#[derive(Clone)]
pub struct Stage {
    pub rule: String,
    pub line: Syntax,
    pub working: Vec<Part>,
}

/// The ways in which a part of a line is rewritten, one after the other. None means that no rule applies.
#[derive(Clone, Default)]
pub struct Stages(pub Vec<Stage>);

pub type Rule<'a> = &'a dyn Fn(&Syntax) -> Result<Stages>;

pub fn stage(rule: impl Into<String>, line: Syntax) -> Stages {
    Stages::NONE.then(rule, line)
}

impl Stages {
    pub const NONE: Self = Self(Vec::new());

    pub fn then(mut self, rule: impl Into<String>, line: Syntax) -> Self {
        self.0.push(Stage { rule: rule.into(), line, working: Vec::new() });
        self
    }

    /// Ends with what the last line comes to, unless that is only another order.
    pub fn tidied(self, rule: &str) -> Result<Self> {
        match self.end() {
            Some(last) if !is_settled(last)? => {
                let line = tidy(last)?;
                Ok(self.then(rule, line))
            }
            _ => Ok(self),
        }
    }

    /// Gives the last stage its working.
    pub fn with(mut self, working: Vec<Part>) -> Self {
        if let Some(last) = self.0.last_mut() {
            last.working = working;
        }
        self
    }

    pub fn and(mut self, more: Self) -> Self {
        self.0.extend(more.0);
        self
    }

    pub fn end(&self) -> Option<&Syntax> {
        self.0.last().map(|stage| &stage.line)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The same stages, with each line in its surroundings.
    pub fn inside(mut self, surround: &dyn Fn(&Syntax) -> Syntax) -> Self {
        self.0.iter_mut().for_each(|stage| stage.line = surround(&stage.line));
        self
    }
}

/// The rule at the first of the innermost parts that it changes.
pub fn innermost(tree: &Syntax, rule: Rule) -> Result<Stages> {
    budget::descend()?;
    for (place, part) in operands(tree).into_iter().enumerate() {
        let stages = innermost(part, rule)?;
        if !stages.is_empty() {
            return Ok(stages.inside(&|new| neat(&with_operand(tree, place, new))));
        }
    }
    let stages = if tree.size() > 1 { rule(tree)? } else { Stages::NONE };
    Ok(if stages.end().is_some_and(|end| are_alike(end, tree)) { Stages::NONE } else { stages })
}

/// Whether a product has a number or a minus sign that belongs in front.
fn has_late_number(line: &Syntax) -> bool {
    let late = line.walk().filter_map(|part| Some(part.operands(Op::Times)?.1));
    late.map(unsigned).any(|(is_negative, size)| is_negative || size.as_leaf().is_some())
}

/// What all lines of a chain have in common.
#[derive(Clone)]
enum Sense {
    /// Their value, entry by entry.
    Value(Vec<Expr>),
    /// Their derivative. A line without an integral sign gets the constant, if there is one.
    Antiderivative { slope: Expr, x: Name, constant: Option<Name>, letters: Vec<Abbreviation> },
    /// Their real solutions, of which a line may have more than the one before. The name is any integer.
    Solutions(Option<Name>),
    /// The complex zeros of their polynomials.
    Zeros(Name),
}

#[derive(Clone)]
pub struct Working {
    chain: Chain,
    line: Syntax,
    sense: Sense,
    closing: Option<Part>,
}

impl Working {
    fn of(start: &Syntax, sense: Sense) -> Self {
        let chain = Chain { start: object(start), links: Vec::new(), bar: None };
        Self { chain, line: start.clone(), sense, closing: None }
    }

    pub fn new(start: &Syntax) -> Result<Self> {
        Ok(Self::of(start, Sense::Value(entries(start)?)))
    }

    /// For a question whose value a word has found.
    pub fn answered(question: &Syntax, answer: &dyn Written) -> Result<Self> {
        Ok(Self::of(question, Sense::Value(entries(&answer.written())?)))
    }

    pub fn integrating(f: &Syntax, x: Name, constant: Option<Name>) -> Result<Self> {
        let sense = Sense::Antiderivative { slope: value(f)?, x, constant, letters: Vec::new() };
        Ok(Self::of(&form!("integrate(f, x)", f, x), sense))
    }

    pub fn solving(statement: &Syntax) -> Self {
        Self::counting(statement, None)
    }

    pub fn counting(statement: &Syntax, counter: Option<Name>) -> Self {
        Self::of(statement, Sense::Solutions(counter))
    }

    /// Whether a line has more solutions than the first.
    pub fn has_gained(&self) -> bool {
        self.chain.links.iter().any(|link| link.joint == Joint::Implies)
    }

    pub fn finding_zeros(equation: &Syntax, x: Name) -> Self {
        Self::of(equation, Sense::Zeros(x))
    }

    pub fn line(&self) -> Syntax {
        self.line.clone()
    }

    pub fn is_empty(&self) -> bool {
        self.chain.links.is_empty()
    }

    /// Lets the next lines of an integral use a new variable.
    pub fn abbreviate(&mut self, letter: Abbreviation) {
        if let Sense::Antiderivative { letters, .. } = &mut self.sense {
            letters.push(letter);
        }
    }

    fn confirm(&self, line: &Syntax) -> Result<Joint> {
        let joint = match &self.sense {
            Sense::Value(values) => {
                let found = entries(line)?;
                let mut agree = found.len() == values.len();
                for (a, b) in found.iter().zip(values) {
                    agree = agree && same(a, b)?;
                }
                agree.then_some(Joint::Equal)
            }
            Sense::Antiderivative { slope: wanted, x, letters, .. } => {
                same(&slope(line, *x, letters)?, wanted)?.then_some(Joint::Equal)
            }
            Sense::Solutions(counter) => match check::change(&self.line, line, *counter)? {
                Change::Same => Some(Joint::Iff),
                Change::Gained { is_all_kept: true, .. } => Some(Joint::Implies),
                _ => None,
            },
            Sense::Zeros(x) => check::have_same_zeros(&self.line, line, *x)?.then_some(Joint::Iff),
        };
        joint.ok_or_else(|| Error::undecided(said!("whether {line} follows", line)))
    }

    fn presented(&self, line: &Syntax) -> Object {
        match self.sense {
            Sense::Antiderivative { constant: Some(constant), .. }
                if calls(line, "integrate").is_empty() =>
            {
                object(&form!("f + c", f = line, c = constant))
            }
            _ => object(line),
        }
    }

    /// Adds the lines, except those that would look like the one before, or that tidy nothing.
    pub fn follow(&mut self, stages: Stages) -> Result<()> {
        for Stage { rule, line, working } in stages.0 {
            budget::poll()?;
            let is_idle = TIDYING.iter().any(|it| rule.starts_with(it))
                && are_reordered(&line, &self.line)
                && !has_late_number(&self.line);
            if !is_idle && !are_alike(&line, &self.line) {
                need(line.size() <= LARGEST_LINE && self.chain.links.len() < MOST_STEPS)?;
                let (joint, rule) = (self.confirm(&line)?, rule.into());
                self.chain.links.push(Link { joint, rule, line: self.presented(&line), working });
            }
            self.line = line;
        }
        Ok(())
    }

    pub fn step(&mut self, rule: impl Into<String>, line: Syntax) -> Result<()> {
        self.follow(stage(rule, line))
    }

    /// Rewrites one part of the line, wherever it stands.
    pub fn rewrite(&mut self, part: &Syntax, stages: Stages) -> Result<()> {
        let line = self.line();
        self.follow(stages.inside(&|new| neat(&replaced(&line, part, new))))
    }

    /// Applies a rule to the line for as long as it changes anything.
    pub fn exhaust(&mut self, rule: Rule) -> Result<()> {
        for _ in 0..MOST_STEPS {
            let stages = rule(&self.line)?;
            if stages.end().is_none_or(|end| are_alike(end, &self.line)) {
                return Ok(());
            }
            self.follow(stages)?;
        }
        unfit()
    }

    /// A last step. If it would only change the order, the step before is written in that order.
    pub fn arrive(&mut self, rule: &str, answer: &dyn Written) -> Result<()> {
        let answer = answer.written();
        if !are_reordered(&self.line, &answer) {
            return self.step(rule, answer);
        }
        self.confirm(&answer)?;
        let line = self.presented(&answer);
        match self.chain.links.last_mut() {
            Some(last) => (last.line, self.line) = (line, answer),
            None => self.step("change the order", answer)?,
        }
        Ok(())
    }

    /// Ends at the word's answer, or says that the line is a tidier form of it.
    pub fn reach(&mut self, rule: &str, answer: &dyn Written) -> Result<()> {
        let answer = answer.written();
        if are_reordered(&self.line, &answer) {
            return self.confirm(&answer).map(|_| ());
        }
        if shown(&answer).len() <= shown(&self.line).len() {
            return self.arrive(rule, &answer);
        }
        self.equate(&answer)
    }

    /// Ends with the line as it is, which must be another form of the answer.
    pub fn equate(&mut self, answer: &Syntax) -> Result<()> {
        self.confirm(answer)?;
        if !are_alike(&self.line, answer) {
            self.closing = Some(sentence(match self.sense {
                Sense::Antiderivative { .. } => {
                    said!("Up to the constant, this is the same as {answer}.", answer)
                }
                _ => said!("The result {answer} is another form of this.", answer),
            }));
        }
        Ok(())
    }

    /// A step that has the steps of simplifying as its working, if those are few.
    pub fn simplify_to(&mut self, answer: &Syntax) -> Result<()> {
        const MOST_SHOWN: usize = 14;
        if are_reordered(&self.line, answer) {
            return self.confirm(answer).map(|_| ());
        }
        if !self.is_empty()
            && shown(answer).len() > shown(&self.line).len()
            && is_settled(&self.line)?
        {
            return self.equate(answer);
        }
        let length = |parts: &Vec<Part>| match parts.first() {
            Some(Part::Chain(chain)) => chain.links.len(),
            _ => 0,
        };
        let factored =
            if is_sum(answer) { None } else { attempt(algebra::factor(&self.line, answer))? };
        let ways = [attempt(algebra::simplify(&self.line, answer))?, factored];
        let best = ways.into_iter().flatten().min_by_key(length);
        let mut working = best.filter(|it| length(it) <= MOST_SHOWN).unwrap_or_default();
        working.truncate(1);
        self.follow(stage("simplify", answer.clone()).with(working))
    }

    /// A step that has the steps of multiplying out as its working, if those are few.
    pub fn multiply_out(&mut self, answer: &Syntax) -> Result<()> {
        const MOST_SHOWN: usize = 12;
        let is_short = |parts: &Vec<Part>| matches!(parts.first(), Some(Part::Chain(it)) if (2..=MOST_SHOWN).contains(&it.links.len()));
        let working = attempt(algebra::expand(&self.line, answer))?.filter(is_short);
        self.follow(
            stage("multiply out, and collect", answer.clone()).with(working.unwrap_or_default()),
        )
    }

    /// Nothing, if no step was taken.
    pub fn parts(self) -> Vec<Part> {
        if self.is_empty() {
            return Vec::new();
        }
        [Part::Chain(self.chain)].into_iter().chain(self.closing).collect()
    }

    pub fn lesson(self) -> Lesson {
        need(!self.is_empty()).map(|()| self.parts())
    }
}
