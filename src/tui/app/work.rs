//! Running lines and other work. It is done on a copy of the session, so an interruption need not wait for it to stop.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::App;
use crate::formats::Format;
use crate::machine::{Error, Message, Opening, Result};
use crate::object::{Object, Part};
use crate::render;
use crate::session::{Flow, Session, library};
use crate::syntax::is_name;
use crate::tui::formula::{Draft, FormulaEditor};
use crate::tui::layer::{Change, Notation};
use crate::tui::menu::on_level;
use crate::tui::notes::Notes;
use crate::tui::surface::Tone;
use crate::tui::task::{BLINK, Busy, Task};
use crate::tui::text_editor::{self, TextEditor};
use crate::tui::viewer::Viewer;
use crate::views;

/// Who asked for a change to the session.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Prompt,
    /// A key, a menu or an example.
    Shortcut,
    /// A layer that is done.
    Commit,
    /// A layer that stays open.
    Push,
    Start,
}

enum Product {
    Session(Box<Session>, Flow, Origin),
    /// The session as it was, but for what `why` knows of the error.
    Failure(Box<Session>, Error),
    Clipboard(String),
    Text(TextEditor),
    Formula(Draft),
}

pub struct Job {
    task: Task<Product>,
    /// What it has said so far.
    notes: Arc<Mutex<Notes>>,
    /// The line from the prompt, which an error's place is in.
    typed: Option<String>,
    /// The line for the trail, and the level of its result.
    line: Option<(String, usize)>,
}

fn lock(notes: &Mutex<Notes>) -> MutexGuard<'_, Notes> {
    notes.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Job {
    pub fn busy(&self) -> Busy {
        self.task.busy()
    }

    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        lock(&self.notes)
    }
}

impl App {
    fn start(&mut self, work: impl FnOnce(&Session) -> Result<Product> + Send + 'static) {
        let session = self.context.session.clone();
        let task = Task::start(&self.context.waker, move || work(&session));
        self.job = Some(Job { task, notes: Arc::default(), typed: None, line: None });
    }

    fn transact(
        &mut self,
        origin: Origin,
        notes: Notes,
        work: impl FnOnce(&mut Session) -> Result<Flow> + Send + 'static,
    ) {
        let (before, notes) = (self.context.session.clone(), Arc::new(Mutex::new(notes)));
        let (inbox, room) = (
            notes.clone(),
            (self.size.0.saturating_sub(8).max(8), self.size.1.saturating_sub(8).max(4)),
        );
        let task = Task::start(&self.context.waker, move || {
            let mut session = Box::new(Session::clone(&before));
            (session.machine.screen, session.machine.modes.style.room) = (Some(Vec::new()), room);
            session.machine.output = Arc::new(move |message| {
                match message {
                    Message::Print(text) => lock(&inbox).add(&text, Tone::NORMAL),
                    Message::Warning(text) => lock(&inbox).add(&text, Tone::STRONG),
                }
                Ok(())
            });
            Ok(match work(&mut session) {
                Ok(flow) => Product::Session(session, flow, origin),
                Err(error)
                    if error.is_cancelled()
                        || origin != Origin::Prompt && origin != Origin::Shortcut =>
                {
                    return Err(error);
                }
                Err(error) => {
                    let mut unchanged = Box::new(Session::clone(&before));
                    unchanged.machine.memory.take_failure(&session.machine.memory);
                    Product::Failure(unchanged, error)
                }
            })
        });
        let typed = (origin == Origin::Prompt).then(|| self.home.prompt.field.text().into());
        self.job = Some(Job { task, notes, typed, line: None });
        self.follow_up = None;
        self.home.preview.clear();
    }

    pub(super) fn load_library(&mut self, digits: Option<u32>) {
        self.transact(Origin::Start, self.notes.clone(), move |session| {
            library::load_all(session, digits)
                .into_iter()
                .try_for_each(|complaint| session.machine.send(Message::Warning(complaint)))?;
            Ok(Flow::Continue)
        });
    }

    pub(super) fn run(&mut self, line: String, level: usize, origin: Origin) {
        let (mut notes, entry) = (Notes::default(), (line.trim().to_string(), level));
        // `undo` and `redo` say by themselves what they did.
        if origin == Origin::Shortcut && !["undo", "redo"].contains(&line.as_str()) {
            notes.add(&format!("ran: {}", on_level(&line.replace('\n', "  "), level)), Tone::DIM);
        }
        self.transact(origin, notes, move |session| {
            let depth = session.machine.stack.depth();
            let before = (is_name(line.trim())
                && session.machine.value_of(line.trim().into()).is_none())
            .then(|| session.clone());
            let flow = if origin == Origin::Prompt {
                session.run(&line)?
            } else {
                session.run_on_level(&line, level)?
            };
            // A word that only opens something is no step for `undo`.
            if let Some(mut before) = before.filter(|_| {
                session.machine.stack.depth() == depth
                    && session.reading.is_none()
                    && !session.machine.screen.as_ref().is_none_or(Vec::is_empty)
            }) {
                before.machine.screen = session.machine.screen.take();
                *session = before;
            }
            // What a menu ran can be recalled and changed, like a typed line.
            if origin == Origin::Prompt || line.contains(' ') {
                session.remember(line.trim().into());
            }
            Ok(flow)
        });
        self.job.iter_mut().for_each(|job| job.line = Some(entry.clone()));
    }

    pub(super) fn change(&mut self, change: Change, origin: Origin) {
        let title = self.layers.last().and_then(|layer| layer.title());
        let deed = title.filter(|_| origin == Origin::Commit).unwrap_or_else(|| "push".into());
        self.transact(origin, Notes::default(), move |session| {
            session.change(&deed, change).map(|()| Flow::Continue)
        });
    }

    fn object(&mut self, level: usize) -> Option<Object> {
        let object = self.context.level(level).cloned();
        if object.is_none() {
            self.notes = Notes::error(&Error::sentence("the stack is empty"));
        }
        object
    }

    pub(super) fn copy(&mut self, level: usize, notation: Notation) {
        let Some(object) = self.object(level) else { return };
        self.start(move |session| {
            let style = &session.machine.modes.style;
            Ok(Product::Clipboard(match (notation, object.as_text()) {
                (Notation::Plain, Some(text)) => text.to_string(),
                (Notation::Plain, None) => render::plain(&object, style)?,
                (Notation::Latex, _) => {
                    String::from_utf8_lossy(&Format::named("latex")?.write(&object, style)?).into()
                }
            }))
        });
    }

    pub(super) fn edit(&mut self, level: usize) {
        let Some(object) = self.object(level) else { return };
        if matches!(object, Object::Document(_)) {
            return self.view(level);
        }
        self.start(move |session| {
            Ok(match text_editor::source(&object, &session.machine) {
                Some((_, text)) if text.len() > text_editor::MOST_BYTES => {
                    return Err(Error::sentence(
                        "the editor takes texts of up to a megabyte; F3 views this one",
                    ));
                }
                Some((kind, text)) => Product::Text(TextEditor::new(
                    kind,
                    text,
                    level,
                    format!("edit {level}: {}", object.noun()),
                )),
                None => Product::Formula(Draft::of(object, level, &session.machine)?),
            })
        });
    }

    pub(super) fn edit_prompt(&mut self) {
        let text = self.home.prompt.field.text().to_string();
        self.start(move |session| Draft::of_text(text, &session.machine).map(Product::Formula));
    }

    pub(super) fn view(&mut self, level: usize) {
        let Some(object) = self.object(level) else { return };
        let title = format!("view {level}: {}", object.noun());
        self.layers.push(Viewer::of(object, Some(level), title, &self.context));
    }

    /// Takes in the job if it has ended.
    pub(super) fn collect(&mut self) {
        while let Some(outcome) = self.job.as_ref().and_then(|job| job.task.wait(BLINK))
            && let Some(job) = self.job.take()
        {
            self.notes = std::mem::take(&mut job.notes());
            match outcome {
                Ok(Product::Session(session, flow, origin)) => {
                    self.extend_trail(job.line, &session, origin);
                    self.adopt(*session, flow, origin);
                }
                Ok(Product::Failure(session, error)) => {
                    self.context.session = Arc::new(*session);
                    self.home.has_failed = job.typed.is_some();
                    self.fail(&error, job.typed);
                }
                Ok(Product::Clipboard(text)) => {
                    let length = crate::machine::counted(text.chars().count(), "character");
                    self.notes
                        .add(&format!("Sent {length} to the terminal's clipboard."), Tone::DIM);
                    self.clipboard = Some(text);
                }
                Ok(Product::Text(editor)) => self.layers.push(Box::new(editor)),
                Ok(Product::Formula(draft)) => {
                    if draft.is_from_prompt() {
                        self.home.prompt.set("");
                    }
                    self.layers.push(Box::new(FormulaEditor::new(draft)))
                }
                Err(error) => self.fail(&error, job.typed),
            }
        }
    }

    fn fail(&mut self, error: &Error, typed: Option<String>) {
        self.notes.add(&error.to_string(), Tone::Error);
        self.home.fault = typed.and(error.span().cloned());
        if let Some(fault) = &self.home.fault {
            self.home.prompt.field.place_cursor(fault.start);
        }
    }

    /// The trail takes the lines that computed something, and typed lines that pushed something.
    fn extend_trail(&mut self, line: Option<(String, usize)>, after: &Session, origin: Origin) {
        let (old, new) = (self.context.machine(), &after.machine);
        let has_pushed = origin == Origin::Prompt
            && new.line_number > old.line_number
            && new.stack.depth() > old.stack.depth();
        if let Some((line, level)) = line
            && (has_pushed || new.memory.has_computed_since(&old.memory))
            && let Some(result) = new.traced(level).ok().and_then(|all| all.into_iter().next())
        {
            self.home.trail.add(line, result);
        }
    }

    fn adopt(&mut self, mut session: Session, flow: Flow, origin: Origin) {
        let mut openings = session.machine.screen.replace(Vec::new()).unwrap_or_default();
        // A restored session must not bring back another terminal's way of drawing.
        session.machine.modes.style.ascii = self.is_ascii();
        self.context.session = Arc::new(session);
        self.is_done = flow == Flow::Exit;
        (self.home.shows_reading, self.home.has_failed) = (false, false);
        match origin {
            Origin::Start => return,
            Origin::Prompt => self.home.prompt.set(""),
            Origin::Commit => self.close(),
            Origin::Push => {
                let noun = self.context.level(1).map(Object::noun).unwrap_or_default();
                self.notes.add(&format!("The {noun} is on the stack."), Tone::DIM);
            }
            Origin::Shortcut => {}
        }
        self.saver.save(self.context.session.clone());
        if self.notes.height(self.size.0.saturating_sub(2))
            > usize::from(self.size.1 / 2).saturating_sub(1).max(3)
        {
            let text = std::mem::take(&mut self.notes).text();
            self.layers.push(Viewer::of(text.into(), None, "output".into(), &self.context));
        }
        match openings.pop() {
            Some(Opening::Edit) => self.edit(1),
            Some(Opening::Formula) => {
                self.layers.push(Box::new(FormulaEditor::new(Draft::empty(self.context.machine()))))
            }
            Some(Opening::View) => self.view(1),
            Some(Opening::Worksheet) => {
                let open = |machine: &_| Ok(views::worksheet(machine));
                self.layers.push(Viewer::new("worksheet".into(), None, &self.context, open));
            }
            Some(Opening::Debug(program)) => {
                let open = move |machine: &_| views::debug(&program, machine);
                self.layers.push(Viewer::new("debug".into(), None, &self.context, open));
            }
            Some(Opening::Explanation(why)) if self.needs_page(&why) => {
                self.layers.push(Viewer::reading(why, &self.context));
            }
            Some(Opening::Explanation(_)) => self.home.shows_reading = true,
            None if let Some(line) = self.follow_up.take() => self.run(line, 1, Origin::Shortcut),
            None => {}
        }
    }

    /// Whether this is an explanation that cannot be read under the stack.
    fn needs_page(&self, object: &Object) -> bool {
        let Object::Explanation(why) = object else { return false };
        let rows = |part: &Part| match part {
            Part::Sentence(sentence) => sentence.len() / usize::from(self.size.0.max(20) - 10) + 1,
            Part::Step { .. } => 4,
            Part::Picture(_) => 8,
            Part::Film(_) => self.size.1.into(),
            Part::Chain(chain) => 3 + 4 * chain.links.len(),
            Part::Table(rows) => 2 * rows.len(),
            Part::Aside(_) => 0,
        };
        why.parts.iter().map(rows).sum::<usize>() + 8 > self.size.1.into()
    }
}
