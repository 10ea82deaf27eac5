//! The screen's state, and what keys do to it.

use std::collections::VecDeque;
use std::io;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};
use ratatui::DefaultTerminal;

use super::prompt::Prompt;
use super::{Launch, draw};
use crate::budget::{self, Cancel, Stop};
use crate::machine::{Error, Message, Result};
use crate::render::{self, Block};
use crate::session::store::{Opened, Store};
use crate::session::{Flow, Session};

/// More levels than this never fit a screen.
const LEVELS_DRAWN: usize = 200;

pub struct App {
    pub session: Session,
    pub prompt: Prompt,
    /// The pictures of the top levels, deepest first.
    pub levels: Vec<Block>,
    pub notes: Arc<Mutex<Vec<String>>>,
    pub error: Option<Error>,
    pub is_busy: bool,
    store: Option<Store>,
    /// Keys that were typed while a line ran.
    typed_ahead: VecDeque<KeyEvent>,
}

fn pictures(session: &Session) -> Result<Vec<Block>> {
    let (objects, style) = (session.machine.stack.objects(), &session.machine.modes.style);
    let shown = &objects[objects.len().saturating_sub(LEVELS_DRAWN)..];
    Ok(shown
        .iter()
        .enumerate()
        .map(|(place, object)| render::level(object, shown.len() - place, 3, style))
        .collect::<Result<_, _>>()?)
}

fn is_interrupt(key: KeyEvent) -> bool {
    key.code == KeyCode::Esc || key.code == KeyCode::Char('c') && key.modifiers.contains(KeyModifiers::CONTROL)
}

impl App {
    pub fn new(launch: Launch) -> Self {
        let notes = Arc::new(Mutex::new(Vec::new()));
        let inbox = Arc::clone(&notes);
        let mut session = Session::new(Arc::new(move |(Message::Print(text) | Message::Warning(text))| {
            inbox.lock().unwrap_or_else(PoisonError::into_inner).push(text);
            Ok(())
        }));
        let Opened { store, notices } = Store::open_for_screen(launch.session, &mut session);
        *notes.lock().unwrap_or_else(PoisonError::into_inner) = notices;
        let style = &mut session.machine.modes.style;
        (style.ascii, style.digits) = (launch.ascii, launch.digits.unwrap_or(style.digits));
        let levels = pictures(&session).unwrap_or_default();
        Self {
            session,
            prompt: Prompt::default(),
            levels,
            notes,
            error: None,
            is_busy: false,
            store,
            typed_ahead: VecDeque::new(),
        }
    }

    pub fn run(mut self, terminal: &mut DefaultTerminal) -> io::Result<()> {
        loop {
            terminal.draw(|frame| draw::screen(frame, &self))?;
            let key = match self.typed_ahead.pop_front() {
                None => event::read()?.as_key_press_event(),
                key => key,
            };
            match key {
                Some(key) if key.code == KeyCode::Char('d') && key.modifiers.contains(KeyModifiers::CONTROL) => {
                    return Ok(());
                }
                Some(key) if is_interrupt(key) => (self.prompt, self.error) = (Prompt::default(), None),
                Some(key) if key.code == KeyCode::Enter && self.enter(terminal)? == Flow::Exit => return Ok(()),
                Some(key) if key.code != KeyCode::Enter => {
                    self.error = None;
                    self.prompt.press(key, &self.session.history);
                }
                _ => {}
            }
        }
    }

    /// Runs the typed line on a copy of the session, so that an interruption need not wait for the work to stop.
    fn enter(&mut self, terminal: &mut DefaultTerminal) -> io::Result<Flow> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner).clear();
        let (cancel, mut session, line) = (Cancel::default(), self.session.clone(), self.prompt.text.clone());
        let worker = budget::spawn(cancel.clone(), move || -> Result<_> {
            let flow = session.run(&line)?;
            session.history.extend((!line.trim().is_empty()).then_some(line));
            Ok((flow, pictures(&session)?, session))
        })?;
        for waited in 0.. {
            if worker.is_finished() || cancel.is_raised() {
                break;
            }
            self.is_busy = waited > 50;
            terminal.draw(|frame| draw::screen(frame, self))?;
            if event::poll(Duration::from_millis(2))?
                && let Event::Key(key) = event::read()?
            {
                if is_interrupt(key) { cancel.raise() } else { self.typed_ahead.push_back(key) }
            }
        }
        self.is_busy = false;
        let outcome = if cancel.is_raised() {
            Err(Stop::Cancelled.into())
        } else {
            worker.join().unwrap_or_else(|_| Err(Error::new("the computation crashed")))
        };
        match outcome {
            Ok((flow, levels, session)) => {
                (self.session, self.levels, self.prompt) = (session, levels, Prompt::default());
                self.error = self.store.as_ref().and_then(|store| store.save(&self.session).err());
                Ok(flow)
            }
            Err(error) => {
                self.error = Some(error);
                Ok(Flow::Continue)
            }
        }
    }
}
