//! The screen's state: input goes to the top layer, and what that asks for is done.

mod chrome;
mod work;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use self::work::{Job, Origin};
use super::Launch;
use super::help::Help;
use super::home::{Home, Wish};
use super::input::{Gesture, Input};
use super::layer::{Action, Context, Layer};
use super::notes::Notes;
use super::saver::Saver;
use super::surface::Tone;
use super::task::{Busy, Waker};
use crate::budget::Stop;
use crate::machine::Result;
use crate::session::Session;
use crate::session::store::{Opened, Store};

/// Esc that comes this soon after a line is taken as typed ahead, unless the line is still running by then.
const GRACE: Duration = Duration::from_millis(80);

pub struct App {
    context: Context,
    home: Home,
    layers: Vec<Box<dyn Layer>>,
    job: Option<Job>,
    /// Input that waits for work to end.
    queue: VecDeque<Input>,
    /// The line of a key that entered the prompt first.
    follow_up: Option<String>,
    notes: Notes,
    saver: Saver,
    /// The size of the last frame.
    size: (u16, u16),
    /// A text for the terminal to put on the clipboard.
    pub clipboard: Option<String>,
    pub wants_repaint: bool,
    pub is_done: bool,
}

impl App {
    pub fn new(launch: Launch, waker: Waker) -> Self {
        let mut session = Session::new(Arc::new(|_| Ok(())));
        let Opened { store, notices } = Store::open_for_screen(launch.session, &mut session);
        session.machine.modes.style.ascii = launch.ascii;
        session.prepare_for_typing(launch.digits);
        let mut app = Self::on(session, store, waker);
        notices.iter().for_each(|notice| app.notes.add(notice, Tone::NORMAL));
        app.load_library(launch.digits);
        app
    }

    pub fn on(session: Session, store: Option<Store>, waker: Waker) -> Self {
        let context = Context { session: Arc::new(session), waker };
        Self {
            home: Home::new(&context),
            saver: Saver::new(store, context.waker.clone()),
            context,
            layers: Vec::new(),
            job: None,
            queue: VecDeque::new(),
            follow_up: None,
            notes: Notes::default(),
            size: (80, 24),
            clipboard: None,
            wants_repaint: false,
            is_done: false,
        }
    }

    pub fn is_ascii(&self) -> bool {
        self.context.machine().modes.style.ascii
    }

    pub fn finish(&mut self) -> Result<()> {
        self.saver.finish()
    }

    pub fn busy(&self) -> Option<Busy> {
        self.job.as_ref().map(Job::busy).or_else(|| self.layers.last()?.busy())
    }

    /// How long the screen may sleep if nothing happens; `None` is for ever.
    pub fn patience(&self) -> Option<Duration> {
        const TICK: Duration = Duration::from_millis(80);
        let tick = self.busy().map(|busy| GRACE.checked_sub(busy.since.elapsed()).unwrap_or(TICK));
        tick.into_iter().chain(self.home.preview.patience()).min()
    }

    pub fn receive(&mut self, input: Input) {
        let is_drag = |input: &Input| matches!(input, Input::Mouse(Gesture::Drag, _));
        self.queue.pop_back_if(|last| is_drag(last) && is_drag(&input));
        self.queue.push_back(input);
    }

    /// Takes in finished work, and handles the input that does not have to wait.
    pub fn advance(&mut self) {
        while !self.is_done {
            self.collect();
            while let Some(action) = self.layers.last_mut().map(|layer| layer.poll(&self.context))
                && !matches!(action, Action::Stay)
            {
                self.act(action);
                self.collect();
            }
            match self.busy() {
                None if let Some(input) = self.queue.pop_front() => self.handle(&input),
                Some(busy)
                    if busy.since.elapsed() >= GRACE
                        && let Some(place) = self.queue.iter().position(Input::is_interrupt) =>
                {
                    self.queue.drain(..=place);
                    self.interrupt();
                }
                _ => break,
            }
        }
        if let Err(error) = self.saver.settle() {
            self.notes.add(&format!("The session is not saved: {error}"), Tone::Error);
        }
        if self.job.is_none() && self.layers.is_empty() {
            let field = &self.home.prompt.field;
            self.home.preview.follow(field.text(), field.cursor(), &self.context);
        }
    }

    fn interrupt(&mut self) {
        if self.job.take().is_some() {
            self.notes = Notes::error(&Stop::Cancelled.into());
        } else if let Some(action) = self.layers.last_mut().map(|layer| layer.interrupt()) {
            self.act(action);
        }
    }

    fn handle(&mut self, input: &Input) {
        if !matches!(input, Input::Mouse(Gesture::Release | Gesture::Drag, _)) {
            self.home.fault = None;
            self.notes.fade(input.is_interrupt() || !self.layers.is_empty());
        }
        let action = match (input, self.layers.last_mut()) {
            (Input::Ctrl('l'), _) => return self.wants_repaint = true,
            (_, Some(layer)) => match layer.handle(input, &self.context) {
                Action::Stay if *input == Input::Function(1) => {
                    Action::Open(Help::open("", &self.context))
                }
                action => action,
            },
            (_, None) => match self.home.handle(input, &self.context) {
                Wish::Act(action) => action,
                Wish::Enter(follow_up) => return self.enter(follow_up),
                Wish::Quit => return self.is_done = true,
            },
        };
        self.act(action);
    }

    fn enter(&mut self, follow_up: Option<String>) {
        let line = self.home.prompt.field.text().to_string();
        if self.context.session.is_incomplete(&line) {
            let end = line.len();
            self.home.prompt.field.replace(end..end, "\n");
            self.notes = Notes::default();
            self.notes
                .add("Something is still open, so the line goes on. Esc clears it.", Tone::DIM);
        } else {
            self.run(line, 1, Origin::Prompt);
            self.follow_up = follow_up;
        }
    }

    /// Closes the top layer. The stack walk that led to it is over then.
    fn close(&mut self) {
        self.layers.pop();
        if self.layers.is_empty() {
            let stack = &mut self.home.stack;
            (stack.selected, stack.has_menu, stack.makes_room) = (None, false, false);
        }
    }

    fn close_all(&mut self) {
        while !self.layers.is_empty() {
            self.close();
        }
    }

    fn act(&mut self, action: Action) {
        match action {
            Action::Stay => {}
            Action::Close => self.close(),
            Action::Open(layer) => {
                // Notes that went later would move the stack, and a menu with it.
                self.notes.fade(true);
                self.layers.push(layer);
            }
            Action::Run(line) => self.act(Action::RunOn(line, 1)),
            Action::RunOn(line, level) => {
                self.close_all();
                self.run(line, level, Origin::Shortcut);
            }
            Action::Remember(text) => {
                self.close_all();
                Arc::make_mut(&mut self.context.session).remember(text);
                self.notes.add("Nothing was changed. ^P brings back what you typed.", Tone::DIM);
            }
            Action::EditPrompt => self.edit_prompt(),
            Action::Enter(line) => {
                self.act(Action::Type(line));
                self.enter(None);
            }
            Action::Type(line) => {
                self.close_all();
                self.home.prompt.set(&line);
            }
            Action::Edit(level) => {
                self.close_all();
                self.edit(level);
            }
            Action::View(level) => {
                self.close_all();
                self.view(level);
            }
            Action::Copy(level, notation) => {
                self.close_all();
                self.copy(level, notation);
            }
            Action::Commit(change) => self.change(change, Origin::Commit),
            Action::Push(object) => self
                .change(Box::new(move |machine| machine.push_traced(vec![object])), Origin::Push),
            Action::Clipboard(text) => self.clipboard = Some(text),
            Action::Complain(error) => self.notes = Notes::error(&error),
            Action::Fail(error) => {
                self.close();
                self.notes = Notes::error(&error);
            }
        }
    }
}
