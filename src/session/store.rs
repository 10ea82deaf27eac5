//! Where a session lives between runs. A running copy locks its file, so that no two overwrite each other's work.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use etcetera::BaseStrategy;

use super::shelf::Shelf;
use super::{Session, library, schema};
use crate::formats::file;
use crate::formats::replace::{self, Readers};
use crate::machine::{Error, Result};
use crate::render::{self, Style};

/// The files of so many screens side by side are looked for.
const MOST_OFFERED: u32 = 64;

/// A session file that this copy alone writes to, until it is dropped or the process ends.
pub struct Store {
    path: PathBuf,
    _lock: Option<Lock>,
    /// Only the screen, which saves after every line, has one.
    shelf: Option<Mutex<Shelf>>,
}

struct Lock {
    path: PathBuf,
    _file: File,
}

impl Lock {
    /// `None` if another copy holds it. The lock is on a file of its own, because saving replaces the session's.
    fn try_take(session: &Path) -> io::Result<Option<Self>> {
        if replace::is_stream(session) {
            return Err(io::ErrorKind::Unsupported.into());
        }
        let session = replace::end_of_links(session)?;
        let name = session.file_name().unwrap_or_default().to_string_lossy();
        // A name has at most 255 bytes.
        let path =
            session.with_file_name(format!(".{}.lock", &name[..name.floor_char_boundary(240)]));
        loop {
            let file = replace::options(Readers::Owner).create(true).append(true).open(&path)?;
            match file.try_lock() {
                Ok(()) if is_at(&file, &path) => return Ok(Some(Self { path, _file: file })),
                // Its last holder removed it between our opening and our locking.
                Ok(()) => {}
                Err(TryLockError::WouldBlock) => return Ok(None),
                Err(TryLockError::Error(error)) => return Err(error),
            }
        }
    }
}

#[cfg(unix)]
fn is_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    matches!((file.metadata(), fs::metadata(path)), (Ok(open), Ok(named)) if open.ino() == named.ino())
}

#[cfg(not(unix))]
fn is_at(_: &File, _: &Path) -> bool {
    true
}

impl Drop for Lock {
    fn drop(&mut self) {
        if cfg!(unix) {
            // A lock file that stays behind does no harm.
            let _ = fs::remove_file(&self.path);
        }
    }
}

/// The screen's session, and what the user should know about how it was found.
pub struct Opened {
    /// `None` if there is nowhere to save.
    pub store: Option<Store>,
    pub notices: Vec<String>,
}

impl Store {
    /// Restores the session from a named file if that exists. It waits its turn while another copy uses the file.
    pub fn open(path: &Path, session: &mut Session) -> Result<Self> {
        const PATIENCE: Duration = Duration::from_secs(10);
        let start = Instant::now();
        let lock = loop {
            match Lock::try_take(path) {
                Ok(None) if start.elapsed() < PATIENCE => {
                    std::thread::sleep(Duration::from_millis(5))
                }
                Ok(None) => {
                    return Err(Error::new(format!(
                        "{} is in use by another running copy",
                        path.display()
                    )));
                }
                // Where no lock can be made, no session can be saved either, and saving will say so.
                taken => break taken.ok().flatten(),
            }
        };
        if path.exists() {
            session.restore(path)?;
        }
        Ok(Self { path: path.into(), _lock: lock, shelf: None })
    }

    /// Restores the screen's session from `first`, by default `kladblok/session.ron` in the platform's state folder.
    ///
    /// A file that is in use or cannot be read stays untouched: the next of `session-2.ron`, `session-3.ron`, … is used.
    pub fn open_for_screen(first: Option<PathBuf>, session: &mut Session) -> Opened {
        let is_default = first.is_none();
        let Some(first) = first.or_else(default_path) else {
            return Opened {
                store: None,
                notices: vec!["There is no home folder, so this session will not be saved.".into()],
            };
        };
        // If there is no folder to be had, saving says why.
        if let Some(folder) = first.parent()
            && replace::private_folder(folder).is_ok()
            && is_default
        {
            replace::make_private(folder);
        }
        let (mut notices, mut is_first_busy) = (Vec::new(), false);
        for number in 1.. {
            let path = numbered(&first, number);
            let lock = Lock::try_take(&path);
            if matches!(lock, Ok(None)) {
                is_first_busy |= number == 1;
                continue;
            }
            if path.exists()
                && let Err(error) = session.restore(&path)
            {
                notices.push(format!("{error}. It is kept untouched."));
                continue;
            }
            if is_first_busy {
                notices.push("Another copy is running.".into());
                if !path.exists() {
                    // A copy of the other's work is a better start than nothing, but no more than that.
                    let _ = session.restore(&first);
                }
            }
            if number > 1 {
                notices.push(format!("This session is saved in {}.", path.display()));
            }
            if !is_first_busy {
                let others = (number + 1..=MOST_OFFERED).map(|other| numbered(&first, other));
                notices.extend(others.filter_map(|other| offer(&other, session)));
            }
            // The file is about to hold all that is typed, and an earlier release left it open to others.
            replace::make_private(&path);
            let shelf = Some(Mutex::new(Shelf::beside(&path)));
            return Opened {
                store: Some(Self { path, _lock: lock.ok().flatten(), shelf }),
                notices,
            };
        }
        Opened { store: None, notices }
    }

    pub fn save(&self, session: &Session) -> Result<()> {
        let Some(shelf) = &self.shelf else { return session.save(&self.path) };
        let mut shelf = shelf.lock().unwrap_or_else(PoisonError::into_inner);
        let (machine, defined) = (&session.machine, library::own_definitions(&session.machine));
        let text =
            schema::write_with(machine, &defined, &session.history, &mut |it| shelf.items(it))?;
        file::write_for(Readers::Owner, &self.path, text.as_bytes())?;
        shelf.tidy();
        Ok(())
    }
}

fn default_path() -> Option<PathBuf> {
    let platform = etcetera::base_strategy::choose_native_strategy().ok()?;
    Some(
        platform
            .state_dir()
            .unwrap_or_else(|| platform.data_dir())
            .join("kladblok")
            .join("session.ron"),
    )
}

fn numbered(first: &Path, number: u32) -> PathBuf {
    let stem = first.file_stem().unwrap_or_default().to_string_lossy();
    if number == 1 { first.into() } else { first.with_file_name(format!("{stem}-{number}.ron")) }
}

/// Offers the work that another screen has left, and puts the line that opens it in the history.
///
/// That line names the time of the work, so the history also tells whether this work has been offered before.
fn offer(path: &Path, session: &mut Session) -> Option<String> {
    let time = fs::metadata(path).ok().filter(|facts| facts.len() > 0)?.modified().ok()?;
    let name = render::plain(&path.to_str()?.to_string().into(), &Style::default()).ok()?;
    let line = format!("{name} restore # left at {:.3}", jiff::Timestamp::try_from(time).ok()?);
    if session.history.contains(&line) || matches!(Lock::try_take(path), Ok(None)) {
        return None;
    }
    session.remember(line);
    Some(format!(
        "A second screen left work, which this line opens in place of the present:\n{name} restore\nIt is in the history (^P), and `undo` comes back."
    ))
}
