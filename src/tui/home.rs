//! The screen under all layers: the stack, what the last line had to say, the preview and the prompt.

use std::ops::Range;
use std::time::Instant;

use ratatui::layout::{Margin, Rect};

use super::help::Help;
use super::input::{Gesture, Input, Key};
use super::layer::{Action, Context, run_example};
use super::menu::{self, Menu};
use super::notes::Notes;
use super::preview::Preview;
use super::prompt::{self, Prompt};
use super::shortcuts::{self, Shortcuts};
use super::stack::{StackPane, Target};
use super::surface::{Surface, Tone, take_bottom, take_left, take_right};
use super::trail::Trail;
use super::viewer::Viewer;
use crate::formats::data::is_pasted_table;
use crate::machine::menu::{duplication, removal};
use crate::object::Object;

/// What an input on the home screen leads to.
pub enum Wish {
    Act(Action),
    /// To run what is on the prompt, and after that perhaps the line of a key.
    Enter(Option<String>),
    Quit,
}

pub struct Home {
    pub prompt: Prompt,
    pub stack: StackPane,
    pub preview: Preview,
    pub trail: Trail,
    shortcuts: Shortcuts,
    /// Whether the explanation that is being read stands under the stack.
    pub shows_reading: bool,
    /// Whether the line on the prompt has just failed.
    pub has_failed: bool,
    /// The place in the prompt that the last error is about.
    pub fault: Option<Range<usize>>,
}

impl Home {
    pub fn new(context: &Context) -> Self {
        Self {
            prompt: Prompt::default(),
            stack: StackPane::new(&context.waker),
            preview: Preview::default(),
            trail: Trail::new(&context.waker),
            shortcuts: Shortcuts::default(),
            shows_reading: false,
            has_failed: false,
            fault: None,
        }
    }

    fn reading<'a>(&self, context: &'a Context) -> Option<&'a Object> {
        context.session.reading.as_ref().filter(|_| self.shows_reading)
    }

    fn menu(&mut self, level: usize, context: &Context) -> Action {
        (self.stack.selected, self.shows_reading) = (Some(level), false);
        self.stack.has_menu = true;
        let has_room = |object| menu::room_beside(object, self.stack.area).1;
        self.stack.makes_room = !self.stack.place_of(level).is_some_and(has_room);
        Menu::of_level(level, context).map_or(Action::Stay, |menu| Action::Open(Box::new(menu)))
    }

    /// The keys that walk the stack and act on the selected level.
    fn walk(&mut self, level: usize, input: &Input, context: &Context) -> Option<Action> {
        const PAGE: usize = 10;
        let depth = context.machine().stack.depth();
        let moved = |to: usize| Action::Run(format!("{level} roll {to} rolld"));
        let (next, action) = match input {
            Input::Key(Key::Up) | Input::Mouse(Gesture::WheelUp, _) => (level + 1, Action::Stay),
            Input::Key(Key::Down) | Input::Mouse(Gesture::WheelDown, _) => {
                (level - 1, Action::Stay)
            }
            Input::Key(Key::PageUp) => (level + PAGE, Action::Stay),
            Input::Key(Key::PageDown) => (level.saturating_sub(PAGE), Action::Stay),
            Input::Key(Key::Home) => (depth, Action::Stay),
            Input::Key(Key::End) => (1, Action::Stay),
            Input::Key(Key::Enter) => (level, self.menu(level, context)),
            Input::Key(Key::Char(' ')) => (0, Action::Run(duplication(level))),
            Input::Key(Key::Delete | Key::Backspace) => {
                (level.min(depth - 1), Action::Run(removal(level)))
            }
            Input::Shift(Key::Up) if level < depth => (level + 1, moved(level + 1)),
            Input::Shift(Key::Down) if level > 1 => (level - 1, moved(level - 1)),
            Input::Function(_) if let Some(line) = shortcuts::line_of(input, context.machine()) => {
                (0, Action::RunOn(line, level))
            }
            Input::Shift(_) => (level, Action::Stay),
            _ if input.is_interrupt() => (0, Action::Stay),
            _ => return None,
        };
        self.stack.selected = Some(next.min(depth)).filter(|&level| level > 0);
        Some(action)
    }

    fn click(&mut self, gesture: Gesture, target: Target, context: &Context) -> Action {
        match target {
            Target::Level(level)
                if gesture == Gesture::RightPress || self.stack.selected == Some(level) =>
            {
                return self.menu(level, context);
            }
            Target::Level(level) => self.stack.selected = Some(level),
            Target::Variable(name) => self.prompt.field.insert(&format!("{name} ")),
            Target::Suggestion(line) => return run_example(line, context.machine()),
        }
        Action::Stay
    }

    pub fn handle(&mut self, input: &Input, context: &Context) -> Wish {
        let (depth, is_empty) = (context.machine().stack.depth(), self.prompt.is_empty());
        // Right after an error, F3 asks for its reason.
        if !matches!(input, Input::Mouse(..))
            && std::mem::take(&mut self.has_failed)
            && *input == Input::Function(3)
        {
            return Wish::Act(Action::Run("why".into()));
        }
        if self.shortcuts.is_erasing(input, !is_empty, Instant::now()) {
            self.stack.selected = None;
            self.prompt.handle(input, context);
            return Wish::Act(Action::Stay);
        }
        self.stack.selected =
            self.stack.selected.map(|level| level.min(depth)).filter(|&level| level > 0);
        if let Some(action) = self.stack.selected.and_then(|level| self.walk(level, input, context))
        {
            return Wish::Act(action);
        }
        if self.prompt.has_list() && self.prompt.handle(input, context) {
            return Wish::Act(Action::Stay);
        }
        self.wish_for(input, context)
    }

    /// What an input asks for that neither the walk through the stack nor the list of completions took.
    fn wish_for(&mut self, input: &Input, context: &Context) -> Wish {
        let (machine, is_empty) = (context.machine(), self.prompt.is_empty());
        let depth = machine.stack.depth();
        let level = self.stack.selected.unwrap_or(1);
        let may_walk = depth > 0 && is_empty && !self.prompt.is_recalling();
        let reading = self.reading(context).filter(|_| is_empty && self.stack.selected.is_none());
        Wish::Act(match input {
            // Keys for an explanation that is being read.
            Input::Ctrl('k') if let Some(why) = reading => Action::Push(why.clone().into()),
            Input::Function(3) if let Some(why) = reading => {
                Action::Open(Viewer::reading(why.clone(), context))
            }
            // Backspace is the first key that people try on an explanation, and must not drop what it is about.
            Input::Key(Key::Backspace) if reading.is_some() => {
                self.shows_reading = false;
                Action::Stay
            }
            Input::Key(Key::Backspace | Key::Left | Key::Right) if is_empty && depth == 0 => {
                Action::Stay
            }
            // Shortcuts, and keys that act on the stack while the prompt is empty.
            _ if is_empty && let Some(line) = shortcuts::line_of(input, machine) => {
                Action::Run(line)
            }
            Input::Function(_) if let Some(line) = shortcuts::line_of(input, machine) => {
                return Wish::Enter(Some(line));
            }
            Input::Paste(text) if is_empty && is_pasted_table(text) => {
                let arguments = [text.as_str().into(), "data".into()];
                Action::Commit(Box::new(move |machine| {
                    let data = machine.compute("decode", arguments)?;
                    machine.stack.push(data)
                }))
            }
            Input::Ctrl('d') if is_empty => return Wish::Quit,
            Input::Key(Key::Enter) if !self.prompt.field.text().trim().is_empty() => {
                return Wish::Enter(None);
            }
            Input::Key(Key::Enter) if depth > 0 => Action::Run("dup".into()),
            Input::Key(Key::Char(sign @ ('+' | '*' | '/' | '^')))
                if is_empty && prompt::is_rpn(machine) =>
            {
                Action::Run(sign.to_string())
            }
            // Keys that work whatever the prompt holds, and then the mouse.
            Input::Ctrl('z') => Action::Run("undo".into()),
            Input::Ctrl('y') => Action::Run("redo".into()),
            Input::Function(1) => Action::Open(Help::open(self.prompt.word(), context)),
            Input::Function(2) if !is_empty && self.stack.selected.is_none() => Action::EditPrompt,
            Input::Function(2) if depth == 0 => Action::Run("formula".into()),
            Input::Function(2) => Action::Edit(level),
            Input::Function(3) => Action::View(level),
            Input::Mouse(Gesture::Press, at) if let Some(action) = self.trail.click(*at) => action,
            Input::Mouse(gesture @ (Gesture::Press | Gesture::RightPress), at)
                if let Some(target) = self.stack.target_at(*at) =>
            {
                self.click(*gesture, target, context)
            }
            Input::Mouse(Gesture::Press, at) if let Some(line) = self.shortcuts.line_at(*at) => {
                Action::Run(line)
            }
            // The rest changes only what is shown or typed.
            _ => {
                match input {
                    Input::Function(4) => self.stack.shows_panels ^= true,
                    Input::Key(Key::Up | Key::PageUp) if may_walk => self.stack.selected = Some(1),
                    Input::Mouse(Gesture::WheelUp, _) if depth > 0 => self.stack.selected = Some(1),
                    Input::Mouse(Gesture::Release | Gesture::Drag, _) => {}
                    _ if input.is_interrupt() && is_empty => self.shows_reading = false,
                    _ if input.is_interrupt() => self.prompt.set(""),
                    _ => {
                        self.stack.selected = None;
                        self.prompt.handle(input, context);
                    }
                }
                Action::Stay
            }
        })
    }

    pub fn hints(&self, context: &Context) -> &'static str {
        match (self.prompt.hints(), context.level(1)) {
            (Some(hints), _) => hints,
            _ if self.stack.selected.is_some() => {
                "↑↓ level  Enter menu  F2 edit  F3 view  Space copy  Del drop  Esc back"
            }
            _ if self.has_failed => "Enter run again  F3 why it failed  F1 help  Esc clear",
            _ if !self.prompt.is_empty() => {
                "Enter run  Tab complete  F2 editor  ↑ history  ^R search  F1 help  Esc clear"
            }
            _ if let Some(Object::Explanation(why)) = self.reading(context) => match why.witness {
                Some(_) => "^K keep it  witness takes its certificate  F3 page  F1 help  Esc close",
                None => "^K keep it on the stack  F3 page  F1 help  Esc close",
            },
            (_, None) => "F1 help  F2 formula  Tab words  ↑ history  ^Z undo  ^D quit",
            _ => {
                "F1 help  F2 edit  F3 view  ↑ stack, menu  Enter dup  ^Z undo  ^R history  ^D quit"
            }
        }
    }

    /// Returns the area that popups may cover.
    pub fn draw(
        &mut self,
        surface: &mut Surface,
        mut area: Rect,
        notes: &Notes,
        context: &Context,
    ) -> Rect {
        // Each part takes its rows from the bottom, starting with the prompt.
        let (field, share) = (&mut self.prompt.field, usize::from(area.height / 2).max(1));
        let rows = field.rows(area.width.saturating_sub(3)).len();
        let mut line = take_bottom(&mut area, rows.min(share));
        surface.write(take_left(&mut line, 3), surface.pick(" › ", " > "), Tone::Accent);
        field.draw(surface, line, self.fault.as_ref());
        if self.stack.selected.is_some() {
            surface.cursor = None;
        }
        // The rule above it carries the preview of the line, or else the shortcuts.
        let rule = if area.height > 1 { take_bottom(&mut area, 1) } else { Rect::ZERO };
        surface.rule(rule);
        let mut label = rule.inner(Margin::new(2, 0));
        if let Some(reading) =
            self.preview.reading.filter(|it| usize::from(label.width) > 2 * it.len())
        {
            surface.write(
                take_right(&mut label, reading.len() + 2),
                &format!(" {reading} "),
                Tone::Accent,
            );
        }
        if let Some(result) = &self.preview.result {
            surface.write_short(label, &format!(" = {result} "), Tone::DIM);
        }
        let is_idle = self.prompt.is_empty()
            && self.stack.selected.is_none()
            && self.reading(context).is_none();
        let has_keys = is_idle && context.level(1).is_some();
        self.shortcuts.draw(
            surface,
            if has_keys { rule.inner(Margin::new(2, 0)) } else { Rect::ZERO },
            context.machine(),
        );
        // Notes, the signature of a word, and the formula as it is typed.
        let above = area;
        let note_rows = notes.height(area.width.saturating_sub(2));
        notes.draw(surface, take_bottom(&mut area, note_rows.min(share)).inner(Margin::new(1, 0)));
        if let Some(signature) = self.preview.signature.as_ref().filter(|it| it.height() < share) {
            surface.block(
                take_bottom(&mut area, signature.height()).inner(Margin::new(3, 0)),
                signature,
            );
        }
        if let Some(formula) =
            self.preview.formula.as_ref().filter(|formula| formula.height() <= share)
        {
            let mut place = take_bottom(&mut area, formula.height());
            surface.fill(
                Rect { width: 1, ..take_left(&mut place, 3).inner(Margin::new(1, 0)) },
                surface.pick("┆", ":"),
                Tone::Accent,
            );
            let hidden = formula.width().saturating_sub(place.width.into());
            surface.block(place, &formula.window(hidden..formula.width(), 0..formula.height()));
        }
        // The stack gets what is left.
        let pane = self.stack.draw(surface, area, self.reading(context), context.machine());
        let free = if self.stack.shows_panels && !self.stack.has_menu { pane } else { Rect::ZERO };
        self.trail.draw(surface, free, &self.stack.taken, context.machine().modes.style);
        self.prompt.draw_list(surface, above);
        above
    }
}
