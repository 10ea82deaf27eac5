//! Handing a sound to the system's player.

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use super::Audio;
use crate::budget;
use crate::formats::media::wav;
use crate::machine::{Error, Machine, Result, listed};
use crate::object::Object;
use crate::words::remarks::heard;

/// Each with the options that make it play a file quietly and end.
const PLAYERS: [&[&str]; 6] = [
    &["afplay"],
    &["pw-play"],
    &["paplay"],
    &["aplay", "-q"],
    &["ffplay", "-nodisp", "-autoexit"],
    &["mpv", "--no-video"],
];

/// Waits for the end, so that interrupting the line stops the sound.
pub fn play(machine: &mut Machine, sound: Audio) -> Result<Object> {
    let bytes = heard(machine, None, wav::write(&sound))?;
    let moment = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let path = std::env::temp_dir().join(format!("klad-{}-{moment}.wav", std::process::id()));
    let unwritable = |error| Error::new(format!("cannot write {}: {error}", path.display()));
    let mut file = fs::File::create_new(&path).map_err(unwritable)?;
    let played = file.write_all(&bytes).map_err(unwritable).and_then(|()| hand_over(&path));
    // A file that stays only takes room.
    let _ = fs::remove_file(&path);
    played.map(|()| Object::Sound(sound))
}

fn hand_over(path: &Path) -> Result<()> {
    let mut failed = Vec::new();
    for player in PLAYERS {
        let mut command = Command::new(player[0]);
        command
            .args(&player[1..])
            .arg(path)
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let mut child = match command.spawn() {
            Ok(child) => child,
            Err(error) => {
                failed.extend((error.kind() != ErrorKind::NotFound).then(|| player[0].to_string()));
                continue;
            }
        };
        while let Ok(None) = child.try_wait() {
            if let Err(stop) = budget::poll() {
                // It may have ended by itself meanwhile.
                let _ = child.kill().and_then(|()| child.wait());
                return Err(stop.into());
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        if child.wait().is_ok_and(|status| status.success()) {
            return Ok(());
        }
        failed.push(player[0].into());
    }
    let cause = match failed[..] {
        [] => format!(
            "there is no player: none of {} is installed",
            listed(PLAYERS.map(|it| it[0].into()), "and")
        ),
        _ => format!(
            "{} could not play the sound; there may be no device for it",
            listed(failed, "and")
        ),
    };
    Err(Error::new(cause).with_hint("\"sound.wav\" export writes it to a file".into()))
}
