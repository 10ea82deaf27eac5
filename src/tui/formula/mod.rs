//! The formula editor on the screen. What the keys mean is in `syntax::editor`.

mod draft;
mod outline;
mod picture;

use std::sync::Arc;

use ratatui::layout::{Margin, Position, Rect};

pub use self::draft::Draft;
use self::draft::editable;
use self::picture::Picture;
use super::input::{Gesture, Input, Key};
use super::layer::{Action, Context, Layer};
use super::menu::Menu;
use super::picker::{Choice, Picked, Picker, Popup};
use super::surface::{Surface, Tone, cells, take_left, take_right};
use super::task::{BLINK, Busy, Task};
use crate::machine::{Error, Machine, Result};
use crate::object::Object;
use crate::render::{self, Block, Ink, Style};
use crate::session::Session;
use crate::syntax::Node;
use crate::syntax::editor::{Command, Cursor, Side};

/// What the editor is waiting for, other than a key for the formula.
enum Aside {
    Word(Box<Menu>),
    Level(Picker<usize>),
    /// The levels to choose from are being described.
    Listing(Task<Vec<Choice<usize>>>),
    /// What is to be put in is being read or computed.
    Part(Task<Command<Object>>),
}

pub struct FormulaEditor {
    draft: Draft,
    aside: Option<Aside>,
    shows_tree: bool,
    picture: Picture,
    /// The screen's cell for the top left of the picture, which may lie outside the window.
    corner: (isize, isize),
    /// The first column and row in sight, if the picture is larger than the window.
    scroll: (usize, usize),
    caret: Position,
    /// The cells of the picture.
    drawn: Rect,
    /// Where the mouse button went down, if nothing has changed since.
    pressed: Option<Cursor>,
}

impl FormulaEditor {
    pub fn new(draft: Draft) -> Self {
        Self {
            draft,
            aside: None,
            shows_tree: false,
            picture: Picture::default(),
            corner: (0, 0),
            scroll: (0, 0),
            caret: Position::ORIGIN,
            drawn: Rect::ZERO,
            pressed: None,
        }
    }

    fn obey(&mut self, command: Command<Object>, context: &Context) -> Action {
        // The places that a click can name are those of the last frame, and hold only until the next change.
        if !matches!(command, Command::Span(..)) {
            (self.picture, self.pressed) = (Picture::default(), None);
        }
        self.draft
            .editor
            .apply(command, context.machine())
            .map_or_else(|refusal| Action::Complain(Error::sentence(refusal)), |()| Action::Stay)
    }

    /// The selection as an object. Without one, the whole formula is selected.
    fn part(&mut self, context: &Context) -> Result<Object> {
        if self.draft.editor.selection().is_none() {
            self.obey(Command::SelectAll, context);
        }
        Ok(Object::quoted(self.draft.editor.selected(context.machine()).map_err(Error::sentence)?)?)
    }

    fn fetch(
        &mut self,
        context: &Context,
        work: impl FnOnce(&Session) -> Result<Command<Object>> + Send + 'static,
    ) -> Action {
        let session = context.session.clone();
        self.aside = Some(Aside::Part(Task::start(&context.waker, move || work(&session))));
        Action::Stay
    }

    /// Runs a line on a stack that holds only the selection.
    fn apply_line(&mut self, line: String, context: &Context) -> Result<Action> {
        let part = self.part(context)?;
        Ok(self.fetch(context, move |session| {
            let mut session = session.clone();
            (session.machine.is_preview, session.machine.output) = (true, Arc::new(|_| Ok(())));
            session.machine.stack.clear();
            let part = as_argument(part, &mut session.machine)?;
            session.machine.stack.push(part)?;
            session.run_rpn(&line)?;
            match session.machine.stack.objects() {
                [result] => Ok(Command::Insert(editable(session.machine.tree(result))?)),
                results => Err(Error::sentence(format!(
                    "`{line}` leaves {} objects in the place of one",
                    results.len()
                ))),
            }
        }))
    }

    fn list_levels(&mut self, context: &Context) -> Action {
        const MOST_LEVELS: usize = 200;
        let session = context.session.clone();
        self.aside = Some(Aside::Listing(Task::start(&context.waker, move || {
            let levels = session.machine.stack.objects().iter().rev().take(MOST_LEVELS).zip(1..);
            let choice = |(object, level): (&Object, usize)| {
                Choice::new(
                    format!("{level}: {}", object.noun()),
                    session.machine.show(object.clone()),
                    level,
                )
            };
            Some(levels.map(choice).collect::<Vec<_>>())
                .filter(|all| !all.is_empty())
                .ok_or_else(|| Error::sentence("the stack is empty"))
        })));
        Action::Stay
    }

    fn answer(&mut self, aside: Aside, input: &Input, context: &Context) -> Result<Action> {
        match aside {
            Aside::Word(mut menu) => match menu.handle(input, context) {
                Action::Close => {}
                Action::RunOn(line, _) => return self.apply_line(line, context),
                action => {
                    self.aside = Some(Aside::Word(menu));
                    return Ok(action);
                }
            },
            Aside::Level(mut picker) => match picker.handle(input) {
                Picked::Nothing => self.aside = Some(Aside::Level(picker)),
                Picked::Value(level) if let Some(object) = context.level(level).cloned() => {
                    return Ok(self.fetch(context, move |session| {
                        Ok(Command::InsertLeaf(session.machine.tree(&object)))
                    }));
                }
                _ => {}
            },
            waiting => self.aside = Some(waiting),
        }
        Ok(Action::Stay)
    }

    fn copy(&mut self, command: Command<Object>, context: &Context) -> Action {
        let part = self
            .draft
            .editor
            .selected(context.machine())
            .ok()
            .and_then(|tree| Object::quoted(tree).ok());
        let text = part.and_then(|part| render::plain(&part, &context.machine().modes.style).ok());
        match (self.obey(command, context), text) {
            (Action::Stay, Some(text)) => Action::Clipboard(text),
            (action, _) => action,
        }
    }

    fn press(&mut self, input: &Input, context: &Context) -> Result<Action> {
        let has_selection = self.draft.editor.selection().is_some();
        let command = match input {
            Input::Key(Key::Escape) if has_selection => Command::Deselect,
            Input::Ctrl('c') if has_selection => return Ok(self.copy(Command::Copy, context)),
            Input::Ctrl('x') => return Ok(self.copy(Command::Cut, context)),
            _ if input.is_interrupt() => return Ok(self.draft.abandon(context.machine())),
            Input::Key(Key::Enter) | Input::Ctrl('s') => return Ok(self.draft.accept()),
            Input::Ctrl('o') => return Ok(self.list_levels(context)),
            Input::Function(1) => {
                return Ok(Action::Open(super::help::Help::open("Editor keys", context)));
            }
            Input::Ctrl('w') | Input::Mouse(Gesture::RightPress, _) => {
                let part = self.part(context)?;
                self.aside = Some(Aside::Word(Box::new(Menu::of_part(part, self.drawn, context))));
                return Ok(Action::Stay);
            }
            Input::Ctrl('t') => {
                self.shows_tree ^= true;
                return Ok(Action::Stay);
            }
            Input::Paste(text) => {
                let text = text.clone();
                return Ok(self.fetch(context, move |session| {
                    let tree = editable(session.machine.parse(&text)?)?;
                    Ok(Command::Insert(if let Node::Quote(inner) = tree.node() {
                        inner.clone()
                    } else {
                        tree
                    }))
                }));
            }
            Input::Mouse(gesture @ (Gesture::Press | Gesture::Drag), at) => {
                let (column, row) = (at.x as isize - self.corner.0, at.y as isize - self.corner.1);
                let drawn = self.picture.cursor_at(column, row);
                let redrawn = || {
                    Picture::of(&self.draft.editor, &context.machine().modes.style)
                        .cursor_at(column, row)
                };
                let place = drawn.or_else(redrawn).unwrap_or_default();
                if *gesture == Gesture::Press {
                    self.pressed = Some(place.clone());
                }
                match self.pressed.clone() {
                    Some(start) => Command::Span(start, place),
                    None => return Ok(Action::Stay),
                }
            }
            _ => match command(input) {
                Some(command) => command,
                None => return Ok(Action::Stay),
            },
        };
        Ok(self.obey(command, context))
    }

    fn draw_tree(&self, surface: &mut Surface, mut area: Rect, style: &Style) {
        surface.divider(take_left(&mut area, 1));
        let area = area.inner(Margin::new(1, 0));
        let block = match &self.draft.editor.reading().tree {
            Ok(tree) => outline::outline(
                tree,
                &Style { room: (area.width, area.height.saturating_sub(1)), ..*style },
            ),
            Err(flaw) => Block::paragraph(flaw, area.width.into()).inked(Ink::Dim),
        };
        let margin = Margin::new(area.width.saturating_sub(cells(block.width())) / 2, 0);
        surface.block(
            Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area.inner(margin) },
            &block,
        );
    }
}

/// Words take a matrix or a set as such, and not as a formula with brackets on top.
fn as_argument(part: Object, machine: &mut Machine) -> Result<Object> {
    let tree = machine.tree(&part);
    if matches!(tree.node(), Node::List(..)) { machine.evaluate(&tree) } else { Ok(part) }
}

/// The keys that go straight to the model.
fn command(input: &Input) -> Option<Command<Object>> {
    Some(match input {
        Input::Key(Key::Char(character)) => Command::Type(*character),
        Input::Key(Key::Left) | Input::Ctrl('b') => Command::Step(Side::Left),
        Input::Key(Key::Right) | Input::Ctrl('f') => Command::Step(Side::Right),
        Input::Key(Key::Up) => Command::Up,
        Input::Key(Key::Down) => Command::Down,
        Input::Key(Key::Home) => Command::End(Side::Left),
        Input::Key(Key::End) | Input::Ctrl('e') => Command::End(Side::Right),
        Input::Key(Key::Tab) => Command::Hole(Side::Right),
        Input::Key(Key::BackTab) => Command::Hole(Side::Left),
        Input::Key(Key::Backspace) => Command::Remove(Side::Left),
        Input::Key(Key::Delete) | Input::Ctrl('d') => Command::Remove(Side::Right),
        Input::Shift(Key::Up) | Input::Key(Key::PageUp) | Input::Mouse(Gesture::WheelUp, _) => {
            Command::Grow
        }
        Input::Shift(Key::Down)
        | Input::Key(Key::PageDown)
        | Input::Mouse(Gesture::WheelDown, _) => Command::Shrink,
        Input::Shift(Key::Left) => Command::Neighbour(Side::Left),
        Input::Shift(Key::Right) => Command::Neighbour(Side::Right),
        Input::Ctrl('a') => Command::SelectAll,
        Input::Ctrl('v') => Command::Paste,
        Input::Ctrl('z') => Command::Undo,
        Input::Ctrl('y') => Command::Redo,
        _ => return None,
    })
}

/// Where a picture starts along one axis: centred if it fits, and else scrolled to keep the cursor in sight.
fn offset(scroll: &mut usize, cursor: usize, size: usize, room: u16) -> isize {
    let (room, margin) = (usize::from(room), usize::from(room / 8));
    *scroll = (*scroll)
        .max((cursor + margin + 1).saturating_sub(room))
        .min(cursor.saturating_sub(margin))
        .min(size.saturating_sub(room));
    (room.saturating_sub(size) / 2) as isize - *scroll as isize
}

impl Layer for FormulaEditor {
    fn title(&self) -> Option<String> {
        Some(self.draft.origin.as_ref().map_or("new formula".into(), |(level, object, _)| {
            format!("edit {level}: {}", object.noun())
        }))
    }

    fn hints(&self) -> String {
        match (&self.aside, self.draft.editor.selection()) {
            (Some(Aside::Word(menu)), _) => menu.hints(),
            (Some(Aside::Level(_)), _) => "↑↓ choose  Enter insert  Esc close".into(),
            (_, Some(_)) => {
                "^W apply a word  ^X cut  ^C copy  Shift-↑↓ size  Shift-←→ move  Esc deselect"
                    .into()
            }
            _ if let Some(part) = self.draft.editor.open_part() => {
                format!(
                    "→ leave the {part}  Enter push  Tab next  Shift-↑ select  F1 keys  Esc close"
                )
            }
            _ => "Enter push  Tab next  Shift-↑ select  ^T tree  F1 keys  ^O object  Esc close"
                .into(),
        }
    }

    fn handle(&mut self, input: &Input, context: &Context) -> Action {
        match self.aside.take() {
            Some(aside) => self.answer(aside, input, context),
            None => self.press(input, context),
        }
        .unwrap_or_else(Action::Complain)
    }

    fn draw(&mut self, surface: &mut Surface, whole: Rect, context: &Context) {
        let (style, mut area) = (&context.machine().modes.style, whole);
        if self.shows_tree {
            self.draw_tree(
                surface,
                take_right(&mut area, usize::from(whole.width) * 9 / 20),
                style,
            );
        }
        // Scroll so that the cursor is in sight.
        let area = area.inner(Margin::new(1, 0));
        self.picture = Picture::of(&self.draft.editor, style);
        let (block, (column, row)) = (
            &self.picture.block,
            self.picture.cell_of(self.draft.editor.cursor()).unwrap_or_default(),
        );
        let left = offset(&mut self.scroll.0, column, block.width() + 1, area.width);
        let top = offset(&mut self.scroll.1, row, block.height(), area.height);
        self.corner = (area.x as isize + left, area.y as isize + top);
        let place = area.intersection(Rect {
            x: area.x + left.max(0) as u16,
            y: area.y + top.max(0) as u16,
            ..area
        });
        let (columns, rows) = (
            self.scroll.0..self.scroll.0 + usize::from(area.width),
            self.scroll.1..self.scroll.1 + usize::from(area.height),
        );
        // The visible part, with a sign on each side where more is hidden.
        for (line, row) in place.rows().zip(block.window(columns.clone(), rows).rows()) {
            surface.row(line, row, |ink| {
                if ink == Ink::Marked { Tone::Selected } else { Tone::Ink(ink) }
            });
        }
        let middle = area.y + area.height / 2;
        for (is_cut, x, sign) in
            [(columns.start > 0, whole.x, "<"), (columns.end < block.width(), area.right(), ">")]
        {
            surface.write(Rect::new(x, middle, is_cut.into(), 1), sign, Tone::Accent);
        }
        surface.place_cursor(
            place,
            column.saturating_sub(self.scroll.0),
            row.saturating_sub(self.scroll.1),
        );
        let size = (cells(block.width()), cells(block.height()));
        self.drawn = place.intersection(Rect::new(place.x, place.y, size.0, size.1));
        self.caret = surface.cursor.unwrap_or_default();
        // A popup points at the formula or at the cursor.
        match &mut self.aside {
            Some(Aside::Word(menu)) => {
                menu.point_at(self.drawn);
                menu.draw(surface, whole, context);
            }
            Some(Aside::Level(picker)) => {
                picker.draw_popup(
                    surface,
                    Popup {
                        title: "insert from the stack",
                        within: whole,
                        anchor: self.caret,
                        may_cover: false,
                    },
                    "type to filter",
                    "",
                );
            }
            _ if self.draft.editor.selection().is_some() => surface.cursor = None,
            _ => {}
        }
    }

    fn poll(&mut self, context: &Context) -> Action {
        let outcome = match self.aside.take() {
            Some(Aside::Word(mut menu)) => match menu.poll(context) {
                Action::Fail(error) => Err(error),
                action => {
                    self.aside = Some(Aside::Word(menu));
                    Ok(action)
                }
            },
            Some(Aside::Part(task)) if let Some(command) = task.wait(BLINK) => {
                command.map(|command| self.obey(command, context))
            }
            Some(Aside::Listing(task)) if let Some(levels) = task.wait(BLINK) => {
                levels.map(|levels| {
                    self.aside = Some(Aside::Level(Picker::new(levels)));
                    Action::Stay
                })
            }
            aside => {
                self.aside = aside;
                Ok(Action::Stay)
            }
        };
        outcome.unwrap_or_else(Action::Complain)
    }

    fn busy(&self) -> Option<Busy> {
        match &self.aside {
            Some(Aside::Word(menu)) => menu.busy(),
            Some(Aside::Part(task)) => Some(task.busy()),
            Some(Aside::Listing(task)) => Some(task.busy()),
            _ => None,
        }
    }

    fn interrupt(&mut self) -> Action {
        self.aside = None;
        Action::Stay
    }
}
