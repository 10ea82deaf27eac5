//! Why a word cannot run: one sentence about the argument at fault, and a line that would work.

use std::cmp::Reverse;

use super::call::{Caller, operator_for};
use super::{Argument, Entry, Error, Machine, Overload, Word, counted};
use crate::math::Name;
use crate::object::Object;
use crate::{render, syntax};

/// An example whose last token is the word, as its arguments. Only one with a token for each will do.
fn example_arguments(word: &Word, example: &'static str) -> Option<Vec<&'static str>> {
    let (mut rest, mut tokens) = (example, Vec::new());
    while !rest.is_empty() {
        let length = syntax::token_length(rest).ok().filter(|&length| length > 0)?;
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start_matches(' ');
    }
    let last = tokens.pop()?;
    let arity = word.overloads.first()?.parameters.len();
    (word.spellings().any(|name| name == last) && tokens.len() == arity).then_some(tokens)
}

impl Word {
    /// An example that ends in the word, with plain arguments if there is one.
    fn stack_example(&self) -> Option<&'static str> {
        let working = self.examples.iter().filter(|(_, output)| !output.starts_with('!'));
        let mut inputs = working.map(|(input, _)| *input).filter(|input| !input.contains('\n'));
        inputs
            .clone()
            .find(|input| example_arguments(self, input).is_some())
            .or_else(|| inputs.next())
    }

    /// An example as a call in a formula.
    pub fn call_example(&self) -> Option<String> {
        let example = self.stack_example()?;
        if example
            .strip_prefix(self.name)
            .is_some_and(|rest| rest.starts_with('(') && rest.ends_with(')'))
        {
            return Some(example.into());
        }
        let arguments = example_arguments(self, example)?;
        let is_plain = |token: &&str| !token.contains("|-");
        let bare = arguments.iter().map(|token| match is_plain(token) {
            true => token.trim_matches('\''),
            false => token,
        });
        Some(format!("{}({})", self.name, bare.collect::<Vec<_>>().join(", ")))
    }
}

/// How the word is written, with its parameters by name, and a line that works.
fn how_to(word: &Word, overload: &Overload, caller: Caller) -> Option<String> {
    let (usage, example) = match caller {
        Caller::Stack => (overload.usage(word.name), word.stack_example().map(String::from)),
        _ if operator_for(word.name.into(), overload.parameters.len()).is_some() => return None,
        _ => (overload.call(word.name), word.call_example()),
    };
    Some(match example {
        Some(example) => format!("write `{usage}`, as in {example}"),
        None => format!("write `{usage}`"),
    })
}

impl Machine {
    /// The object as one would type it, if that is short.
    pub(super) fn typed_form(&self, object: &Object) -> String {
        let plain =
            render::outline(object).is_none().then(|| render::plain(object, &self.modes.style));
        plain.and_then(Result::ok).filter(|plain| plain.len() <= 40).unwrap_or_else(|| "...".into())
    }

    pub(super) fn too_few(&self, entry: &Entry) -> Error {
        let (word, depth) = (entry.records[0], self.stack.depth());
        let held = if depth == 0 { "is empty".into() } else { format!("has {depth}") };
        let needs = counted(entry.arity, "argument");
        let error =
            Error::sentence(format!("`{}` needs {needs}, but the stack {held}", entry.name));
        error.with_hints(how_to(word, &word.overloads[0], Caller::Stack))
    }

    /// A call with the wrong number of arguments.
    pub(super) fn miscount(&self, entry: &Entry, count: usize) -> Error {
        let word = entry.records[0];
        // A word with a form that means this one may take just so many: `int(f, x)` is `integrate(f, x)`.
        let is_related = |other: &&Word| {
            let means_it = |form: &super::Form| matches!(form, super::Form::Call(_, meaning) if meaning.split('(').next() == Some(word.name));
            other.overloads[0].parameters.len() == count && other.forms.iter().any(means_it)
        };
        let word = self.registry.words().find(is_related).unwrap_or(word);
        let needs = counted(entry.arity, "argument");
        Error::sentence(format!("`{}` needs {needs}, but got {count}", entry.name))
            .with_hints(how_to(word, &word.overloads[0], Caller::Formula))
            .in_word(entry.name)
    }

    /// Blames the first argument that does not fit the overload which comes closest.
    pub(super) fn mismatch(&self, entry: &Entry, arguments: &[Object], caller: Caller) -> Error {
        let fits = |overload: &Overload, place: usize| {
            (overload.parameters[place].1.accepts)(&arguments[place])
        };
        // An argument that few overloads take counts for more, and of equals the first is the usual one.
        let takers = |place| entry.overloads.iter().filter(|(_, it)| fits(it, place)).count();
        let distance = |(_, overload): &(&Word, &Overload)| {
            let places = || (0..arguments.len()).filter(|&place| fits(overload, place));
            (Reverse(places().count()), places().map(takers).sum::<usize>())
        };
        let declared = (entry.records.iter())
            .flat_map(|&word| word.overloads.iter().map(move |overload| (word, overload)));
        let fault = declared.min_by_key(distance).and_then(|(word, overload)| {
            Some((word, overload, (0..arguments.len()).find(|&place| !fits(overload, place))?))
        });
        let Some((word, overload, place)) = fault else {
            return Error::new("cannot take these arguments");
        };
        let ((parameter, kind), got) = (overload.parameters[place], &arguments[place]);
        let wants_name = kind.description == Name::KIND.description;
        let error = Error::sentence(format!(
            "`{}` needs {}{}, but got {}",
            entry.name,
            kind.description,
            match arguments.len() == 1 || kind.description.ends_with(&format!(" {parameter}")) {
                true => String::new(),
                false => format!(" for {}", parameter.trim_start_matches('_')),
            },
            self.describe(got)
        ));
        let stored = (wants_name && caller == Caller::Stack).then(|| self.holder(got, arguments));
        let hint = stored.flatten().map(|name| {
            let value = self.show(got.clone());
            format!("`{name}` holds {value}: write '{name}' for its name, or forget it with '{name}' purge")
        });
        error.with_hints(hint.or_else(|| how_to(word, overload, caller))).of_argument(place)
    }

    /// A variable that holds this value; if there is a choice, one that the other arguments name.
    fn holder(&self, value: &Object, arguments: &[Object]) -> Option<Name> {
        let named: Vec<Name> = arguments.iter().flat_map(|it| self.symbols_in(it)).collect();
        let holders = self.variables.all().into_iter().filter(|(_, held)| *held == value);
        holders.map(|(name, _)| name).min_by_key(|name| !named.contains(name))
    }

    /// Narrows the place of an error in a formula to the argument at fault, or else to the word.
    pub(super) fn located(&self, error: Error, formula: &str, offset: usize) -> Error {
        let operators = self.variables.operators();
        let place =
            error.culprit().filter(|_| error.can_be_caught()).and_then(|(word, argument)| {
                let entry = self.registry.find(word);
                let is_it = |name| {
                    name == word || self.registry.find(name).is_some_and(|entry| entry.name == word)
                };
                let name = syntax::place_of(formula, operators, is_it)?;
                let arguments =
                    syntax::arguments_at(formula, name.end, operators).filter(|arguments| {
                        entry.is_some_and(|entry| entry.arity == arguments.len())
                            && syntax::is_name(&formula[name.clone()])
                    });
                Some(argument.and_then(|place| arguments?.get(place).cloned()).unwrap_or(name))
            });
        match place {
            Some(place) => error.at(&(offset + place.start..offset + place.end)),
            None => error,
        }
    }
}
