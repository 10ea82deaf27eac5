//! Between a replayed word and the course, which gives the textbook's working for it.

use super::call::written_call;
use super::{Machine, Result};
use crate::course::{self, Question};
use crate::math::Name;
use crate::object::{Explanation, Formula, Object, Part, Syntax};
use crate::render;
use crate::syntax::{Node, Tree};

/// An argument with more parts stands in the call as one leaf.
const MOST_WRITTEN: usize = 10_000;

impl Machine {
    /// `evaluate_formula`, after which `why` explains every operation of the formula.
    pub fn evaluate_whole(&mut self, formula: &Formula) -> Result<Object> {
        let count = self.memory.count();
        let value = self.evaluate_formula(formula)?;
        self.memory.note_typed(&formula.tree(self.angle()), count);
        Ok(value)
    }

    /// What `why` would say after this formula. It changes nothing.
    pub fn why_of_formula(&self, tree: &Syntax) -> Result<Explanation> {
        let mut machine = self.detached();
        machine.evaluate(tree)?;
        machine.memory.note_typed(tree, 0);
        machine.why()
    }

    /// A typed formula of a textbook's size, with the values of the variables that hold numbers.
    pub(super) fn with_values(&self, tree: &Syntax) -> Option<Syntax> {
        if tree.size() > course::LARGEST {
            return None;
        }
        let mut values = Vec::new();
        for name in tree.free_names() {
            let value = self.value_of(name).filter(|value| value.is_scalar());
            values.extend(value.map(|value| (name, self.tree(value))));
        }
        tree.substitute(&values).ok()
    }

    /// The working of the parts of a typed formula that were computed before its last step.
    fn gather_inner(&self, tree: &Syntax, with_calls: bool, parts: &mut Vec<Part>) -> Result<()> {
        let is_array =
            |name| matches!(self.value_of(name), Some(Object::Matrix(_) | Object::Vector(_)));
        let is_inert = |name| is_array(name) || self.value_of(name).is_none();
        for part in tree.node().children().filter(|it| !matches!(it.node(), Node::Quote(_))) {
            if !course::has_working(part, &is_array) {
                self.gather_inner(part, with_calls, parts)?;
                continue;
            }
            let is_wanted = with_calls || course::is_plain(part);
            if !is_wanted || !part.free_names().into_iter().all(is_inert) {
                continue;
            }
            let why = match self.why_of_formula(part) {
                Err(error) if error.is_cancelled() => return Err(error),
                Ok(why) if course::first_step(&why.parts).is_some() => why,
                _ => continue,
            };
            let is_of_area = |part: &Part| match part {
                Part::Sentence(text) => text.contains("shaded area"),
                _ => matches!(part, Part::Aside(_) | Part::Picture(Object::Plot(_))),
            };
            parts.extend(why.parts.into_iter().filter(|part| !is_of_area(part)));
        }
        Ok(())
    }

    /// The explanation of a word that has just run while it was watched. One that failed has no results.
    pub(super) fn lesson(
        &mut self,
        word: Name,
        arguments: &[Object],
        results: &[Object],
        typed: Option<Syntax>,
    ) -> Result<Explanation> {
        let recorded = self.recorder.take().unwrap_or_default();
        let written = |argument: &Object| match render::outline(argument) {
            Some(_) => Tree::leaf(argument.clone()),
            None if argument.extent() > MOST_WRITTEN => Tree::leaf(argument.clone()),
            None => self.tree(argument),
        };
        let call = written_call(word, arguments.iter().map(written).collect());
        let (word, angle) = (word.as_str(), self.angle());
        let question = Question { word, arguments, results, call: &call, typed };
        let teach = || self.facts().enforce(|| course::teach(&question, recorded.parts));
        let (mut whole, mut parts) = course::in_unit(angle, teach)?;
        if let Some(typed) = &question.typed {
            let mut inner = Vec::new();
            self.gather_inner(typed, whole.is_none(), &mut inner)?;
            if !inner.is_empty() {
                let last =
                    Object::quoted(call.clone()).map_or_else(|_| word.into(), |it| self.show(it));
                let results = super::listed(results.iter().map(|it| self.show(it.clone())), "and");
                inner.push(Part::Sentence(format!("With that, {last} gives {results}.").into()));
                (whole, parts) = (Some(typed.clone()), [inner, parts].concat());
            }
        }
        let posed = Object::quoted(whole.unwrap_or_else(|| call.clone())).ok();
        let heading = format!(
            "{} gives {}",
            posed.clone().map_or_else(|| word.to_string(), |posed| self.show(posed)),
            super::listed(results.iter().map(|result| self.show(result.clone())), "and")
        );
        let asked = match results {
            [result] if course::is_worth_drawing(&question) => posed.zip(Some(result.clone())),
            _ => None,
        };
        Ok(Explanation { heading, asked, parts, witness: recorded.witness })
    }
}
