//! What a typed character does.

use std::sync::Arc;

use super::leaving::ends_operand;
use super::reading::words;
use super::row::{letters, spelling};
use super::{Form, Fresh, Item, Leaf, Role, Side, State, Template};
use crate::syntax::lexeme::Lexeme;
use crate::syntax::lexer;
use crate::syntax::{Bracket, Meaning, Op, Position, Tree, Vocabulary, inert};

/// Drawing takes time in proportion to the square of the depth.
const DEEPEST: usize = 200;

/// Whether an operator's spelling starts with this.
fn starts_operator(start: &str, vocabulary: &dyn Vocabulary) -> bool {
    Op::BUILT_IN
        .iter()
        .filter(|op| !op.is_added())
        .chain(vocabulary.operators())
        .flat_map(|op| op.operator().spellings)
        .any(|spelling| spelling.starts_with(start))
}

impl<L: Leaf> State<L> {
    /// Returns the template that the character opened, if that could still turn out to be something else.
    pub(super) fn type_character(
        &mut self,
        character: char,
        fresh: Option<Fresh<L>>,
        vocabulary: &dyn Vocabulary,
    ) -> Result<Option<Fresh<L>>, String> {
        if fresh.is_some_and(|fresh| self.reconsider(fresh, character, vocabulary)) {
            return Ok(None);
        }
        let had_selection = self.selection.is_some();
        // A space after a sign only kept it from growing.
        let follows_gap = matches!(self.behind(1), Some(Item::Gap));
        if follows_gap && self.selection.is_none() && matches!(self.behind(2), Some(Item::Sign(_)))
        {
            self.take_behind(1);
        }
        // The lexer says what the character is, so that typing and parsing agree.
        let text = character.to_string();
        let lexeme = lexer::lex(&text, vocabulary.operators())
            .ok()
            .and_then(|mut lexed| lexed.pop())
            .map(|lexed| lexed.lexeme);
        let mut fresh = None;
        match (character, lexeme) {
            // Spaces, separators and brackets.
            (' ', _) => {
                self.selection = None;
                if !matches!(self.behind(1), None | Some(Item::Gap)) {
                    self.insert([Item::Gap]);
                }
            }
            (_, Some(Lexeme::Quote)) => {}
            (',', _) => self.comma(),
            (';', _) => self.new_grid_row()?,
            (_, Some(Lexeme::Open(opener))) => {
                let closer = [('[', ']'), ('{', '}')]
                    .into_iter()
                    .find(|pair| pair.0 == opener)
                    .map_or(')', |pair| pair.1);
                self.wrap(Form::Brackets(opener, closer), 1);
            }
            (_, Some(Lexeme::Close(closer))) => {
                self.close(closer);
                fresh = self.leave_bracketed();
            }
            // Signs that stand for a template or a name, and then letters and digits.
            (_, Some(Lexeme::Root)) => self.wrap(Form::Root, 1),
            (_, Some(Lexeme::Exponent(exponent))) => {
                self.raise(vocabulary);
                self.insert(letters(&exponent.digits(10)));
                self.step(Side::Right);
            }
            (_, Some(Lexeme::Degrees)) => self.after_selection(Item::Sign("°".into()), vocabulary),
            (_, Some(Lexeme::Name(name))) if name.as_str() != text => {
                self.take_selection();
                let gap = self.name_behind().map(|_| Item::Gap);
                self.insert(gap.into_iter().chain(letters(name.as_str())));
            }
            ('.' | '0'..='9', _) | (_, Some(Lexeme::Name(_))) => {
                fresh = self.letter(character, vocabulary)
            }
            // Operators. What `/` or `^` builds is taken back if a longer sign starts with it.
            ('|', _) if vocabulary.operators().iter().all(|op| !op.ascii().contains('|')) => {
                fresh = self.bar()
            }
            _ if !follows_gap && self.extend_sign(character, vocabulary) => {}
            (_, Some(Lexeme::Operator(typed @ ("/" | "^")))) => {
                fresh = Some(Fresh { typed, before: self.clone() });
                if typed == "/" { self.divide(vocabulary) } else { self.raise(vocabulary) }
            }
            (_, Some(Lexeme::Operator(ascii))) => self.sign(ascii, vocabulary),
            _ if starts_operator(&text, vocabulary) => self.sign(&text, vocabulary),
            ('"', _) => return Err("a text can be pasted, or inserted from the stack".into()),
            _ => return Err(format!("`{}` has no meaning in a formula", inert(&text))),
        }
        if !had_selection && !matches!(self.behind(1), Some(Item::Letter(_))) {
            self.rotate_out();
        }
        if self.cursor.path.len() > DEEPEST {
            Err(format!("the editor nests at most {DEEPEST} deep"))
        } else {
            Ok(fresh)
        }
    }

    /// Whether the character belongs to what opened the fresh template, as in `sqrt(`, `intersect` and `/=`.
    fn reconsider(
        &mut self,
        Fresh { typed, before }: Fresh<L>,
        character: char,
        vocabulary: &dyn Vocabulary,
    ) -> bool {
        if typed == ")" {
            // In `1/(x+1)^2` and `1/(x+1)(x+2)` the denominator goes on after all.
            let is_below = before.parent().is_some_and(|(it, _)| it.form == Form::Fraction);
            if "^!²³".contains(character) || character == '(' && is_below {
                *self = before;
            }
            return false;
        }
        let (longer, is_word) = (format!("{typed}{character}"), lexer::is_name(typed));
        match character {
            ' ' => {}
            '(' if is_word => self.reshape(|template, _| {
                template.is_called = true;
                template.form.first_argument()
            }),
            _ if starts_operator(&longer, vocabulary) => {
                *self = before;
                self.take_selection();
                self.insert([if is_word {
                    Item::Letter(character)
                } else {
                    Item::Sign(longer.as_str().into())
                }]);
            }
            _ => return false,
        }
        true
    }

    /// A bar closes the `abs` that the cursor is in, and otherwise opens one. It may yet become `|->` or `|-`.
    fn bar(&mut self) -> Option<Fresh<L>> {
        let mut outside = self.clone();
        outside.drop_gap();
        let follows_operand = outside.behind(1).is_some_and(ends_operand);
        if let Some(depth) = self.innermost_list().filter(|_| follows_operand) {
            outside.leave(depth, Side::Left);
            if outside.name_behind().is_some_and(|name| name == "abs") {
                self.close(')');
                return None;
            }
        }
        let (before, inside) = (self.clone(), self.take_selection().unwrap_or_default());
        let gap = self.name_behind().map(|_| Item::Gap);
        self.insert(gap.into_iter().chain(letters("abs")));
        self.wrap(Form::ROUND, 1);
        self.insert(inside);
        Some(Fresh { typed: "|", before })
    }

    /// The word that ends at the cursor.
    fn word_behind(&self) -> Option<String> {
        let before = &self.row()[..self.cursor.index];
        let start =
            before.iter().rposition(|item| item.letter().is_none()).map_or(0, |other| other + 1);
        words(before, start).pop().map(|(_, word)| word)
    }

    fn name_behind(&self) -> Option<String> {
        self.word_behind().filter(|word| lexer::name_length(word) > 0)
    }

    /// Whether a function's name and a gap are before the cursor.
    fn is_at_argument(&self, vocabulary: &dyn Vocabulary) -> bool {
        let mut before = self.clone();
        before.cursor.index = self.cursor.index.saturating_sub(1);
        let is_function = |name: String| {
            vocabulary.meaning(name.as_str().into()) == Meaning::Function || !lexer::is_name(&name)
        };
        matches!(self.behind(1), Some(Item::Gap)) && before.name_behind().is_some_and(is_function)
    }

    fn drop_gap(&mut self) {
        if self.selection.is_none() && matches!(self.behind(1), Some(Item::Gap)) {
            self.take_behind(1);
        }
    }

    fn letter(&mut self, letter: char, vocabulary: &dyn Vocabulary) -> Option<Fresh<L>> {
        self.take_selection();
        let is_listed = matches!(
            self.parent(),
            Some((Template { form: Form::Grid(_) | Form::Brackets('[' | '{', _), .. }, _))
        );
        match (letter, self.behind(1)) {
            ('.', Some(Item::Letter('.'))) => {
                self.splice(self.cursor.index - 1..self.cursor.index, [Item::sign(Op::Range)]);
                return None;
            }
            // As in `[1 2 3]`.
            ('0'..='9', Some(Item::Gap)) if is_listed && !self.is_at_argument(vocabulary) => {
                self.comma()
            }
            ('0'..='9', Some(&Item::Sign(sign)))
                if matches!(sign.as_str(), "+" | "-") && self.is_in_scientific_number() =>
            {
                self.splice(self.cursor.index - 1..self.cursor.index, letters(sign.as_str()));
            }
            _ => {}
        }
        self.insert([Item::Letter(letter)]);
        let word =
            self.name_behind().filter(|word| !vocabulary.is_defined(word.as_str().into()))?;
        if let Some(quantifier) =
            Op::spelled(&word, Position::Prefix).filter(|op| op.is_quantifier())
        {
            self.take_behind(word.len());
            self.sign(quantifier.ascii(), vocabulary);
            return None;
        }
        let ((form, typed, count), before) =
            (Form::WORDS.into_iter().find(|(_, known, _)| *known == word)?, self.clone());
        self.take_behind(word.len());
        self.wrap(form, count);
        Some(Fresh { typed, before })
    }

    /// Whether the sign before the cursor is that of the exponent in `1e-3`.
    pub(super) fn is_in_scientific_number(&self) -> bool {
        let before = &self.row()[..self.cursor.index - 1];
        let start =
            before.iter().rposition(|item| item.letter().is_none()).map_or(0, |other| other + 1);
        let mantissa = spelling(before, start..before.len());
        mantissa.strip_suffix(['e', 'E']).is_some_and(|digits| {
            digits.parse::<f64>().is_ok() && !digits.contains(char::is_alphabetic)
        })
    }

    /// Whether the character makes a longer operator of the sign before it, as `=` does of `<`.
    fn extend_sign(&mut self, character: char, vocabulary: &dyn Vocabulary) -> bool {
        let (Some(Item::Sign(sign)), None) = (self.behind(1), &self.selection) else {
            return false;
        };
        let longer = format!("{sign}{character}");
        if !starts_operator(&longer, vocabulary) {
            return false;
        }
        self.take_behind(1);
        if longer == "**" {
            // The first star has left the exponent that this power belongs in.
            if self
                .behind(1)
                .and_then(Item::as_template)
                .is_some_and(|it| it.form == Form::Exponent)
            {
                self.step(Side::Left);
            }
            self.raise(vocabulary)
        } else {
            self.insert([Item::Sign(longer.as_str().into())])
        }
        true
    }

    fn sign(&mut self, spelling: &str, vocabulary: &dyn Vocabulary) {
        if spelling == ":"
            && self.row().get(self.cursor.index).is_some_and(|next| next.is_sign(":"))
        {
            self.drop_gap();
            return self.step(Side::Right);
        }
        if !self.is_at_argument(vocabulary) {
            self.drop_gap();
        }
        self.after_selection(Item::Sign(spelling.into()), vocabulary);
        if matches!(spelling, "forall" | "exists" | "?") {
            self.insert([Item::sign(Op::Colon)]);
            self.cursor.index -= 1;
        }
    }

    /// Puts in an operator. What is selected becomes its left operand.
    fn after_selection(&mut self, item: Item<L>, vocabulary: &dyn Vocabulary) {
        match self.take_selection() {
            Some(operand) => {
                self.insert([item]);
                self.cursor.index -= 1;
                self.insert_whole(operand, vocabulary);
                self.cursor.index +=
                    1 + usize::from(matches!(self.row().get(self.cursor.index), Some(Item::Gap)));
            }
            None => self.insert([item]),
        }
    }

    /// Opens a template of `count` rows, of which the first takes the selection.
    fn wrap(&mut self, form: Form, count: usize) {
        let first = self.take_selection().unwrap_or_default();
        self.insert([Item::template(form, [first].into_iter().chain(vec![Vec::new(); count - 1]))]);
        self.enter(self.cursor.index - 1, 0, Side::Right);
    }

    fn raise(&mut self, vocabulary: &dyn Vocabulary) {
        self.drop_gap();
        if self.selection.is_some()
            || self.behind(1).and_then(Item::as_template).is_none_or(|it| it.form != Form::Exponent)
        {
            self.after_selection(Item::template(Form::Exponent, [Vec::new()]), vocabulary);
        }
        self.enter(self.cursor.index - 1, 0, Side::Right);
    }

    /// The numerator is what `/` would take as its left operand: it rotates up past whatever binds as tightly.
    fn divide(&mut self, vocabulary: &dyn Vocabulary) {
        self.drop_gap();
        let mut numerator = self.take_selection().unwrap_or_else(|| {
            let pieces = self.read(&self.row()[..self.cursor.index], vocabulary).pieces;
            let is_looser =
                |role| matches!(role, Role::Operator(op) if op.priority() < Op::Divide.priority());
            let start = pieces
                .iter()
                .rfind(|piece| is_looser(piece.role))
                .map_or(0, |piece| piece.items.end);
            let gap =
                usize::from(start < self.cursor.index && matches!(self.row()[start], Item::Gap));
            self.take_behind(self.cursor.index - start - gap)
        });
        if let [Item::Template(Template { form: Form::ROUND, rows, .. })] = numerator.as_slice()
            && !rows[0].iter().any(|item| item.is_sign(",") || item.is_sign(".."))
        {
            numerator = rows[0].to_vec();
        }
        let slot = usize::from(!numerator.is_empty());
        self.insert([Item::template(Form::Fraction, [numerator, Vec::new()])]);
        self.enter(self.cursor.index - 1, slot, Side::Left);
    }

    /// The depth of the innermost template that a closing bracket ends.
    fn innermost_list(&self) -> Option<usize> {
        let is_list = |it: &Template<L>| {
            it.is_called || matches!(it.form, Form::Brackets(..) | Form::Arguments | Form::Grid(_))
        };
        (0..self.cursor.path.len()).rfind(|&depth| self.around(depth).is_some_and(is_list))
    }

    /// Steps out of the fractions and exponents inside the innermost list, whose entries they belong to.
    fn surface(&mut self) {
        self.selection = None;
        self.drop_gap();
        if let Some(depth) =
            self.innermost_list().filter(|depth| depth + 1 < self.cursor.path.len())
        {
            self.leave(depth + 1, Side::Right);
        }
    }

    fn close(&mut self, closer: char) {
        self.surface();
        let Some(depth) = self.innermost_list() else {
            let opener = [(']', '['), ('}', '{')]
                .into_iter()
                .find(|pair| pair.0 == closer)
                .map_or('(', |pair| pair.1);
            let inside = self.take_behind(self.cursor.index);
            return self.insert([Item::template(Form::Brackets(opener, closer), [inside])]);
        };
        let (is_range, is_empty) =
            (self.row().iter().any(|item| item.is_sign("..")), self.row().is_empty());
        let form = self.around(depth).map(|template| template.form);
        if let Some(Form::Brackets(opener @ ('(' | '['), _)) =
            form.filter(|_| is_range && closer != '}')
        {
            self.reshape(|template, slot| {
                template.form = Form::Brackets(opener, closer);
                slot
            });
        }
        self.leave(depth, Side::Right);
        if let Some(Form::Brackets(opener @ ('[' | '{'), _)) = form.filter(|_| is_empty) {
            self.take_behind(1);
            self.insert([Item::Atom(Tree::list(
                if opener == '[' { Bracket::Square } else { Bracket::Curly },
                Vec::new(),
            ))]);
        }
    }

    fn comma(&mut self) {
        self.surface();
        match self.parent().map(|(template, slot)| (template.form, template.is_called, slot)) {
            Some((Form::Grid(columns), _, slot)) => self.reshape(|grid, _| {
                if (slot + 1) % columns > 0 {
                    return slot + 1;
                }
                grid.rows = grid
                    .rows
                    .chunks(columns)
                    .flat_map(|row| row.iter().cloned().chain([Arc::default()]))
                    .collect();
                grid.form = Form::Grid(columns + 1);
                slot + slot / columns + 1
            }),
            Some((_, true, _)) => self.reshape(|template, slot| (slot + 1) % template.rows.len()),
            _ => self.insert([Item::sign(Op::Comma)]),
        }
    }

    /// Goes to the next row of a matrix, which is made if it is not there. A vector becomes the first row.
    fn new_grid_row(&mut self) -> Result<(), String> {
        self.surface();
        if !matches!(
            self.parent(),
            Some((Template { form: Form::Grid(_) | Form::Brackets('[', ']'), .. }, _))
        ) {
            return Err("`;` starts the next row of a matrix, inside `[`".into());
        }
        self.reshape(|grid, slot| {
            let columns = if let Form::Grid(columns) = grid.form {
                columns
            } else {
                grid.rows = grid.rows[0]
                    .split(|item| item.is_sign(","))
                    .map(|cell| Arc::new(cell.to_vec()))
                    .collect();
                grid.rows.len()
            };
            let next = (slot / columns + 1) * columns;
            grid.form = Form::Grid(columns);
            grid.rows.resize(grid.rows.len().max(next + columns), Arc::default());
            next
        });
        Ok(())
    }
}
