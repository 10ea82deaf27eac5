//! Giving a file new content, so that a crash or a full disk leaves the old one, and all else about it stays as it is.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

/// Who may read a file that is new.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Readers {
    /// Those whom the user's umask allows.
    Usual,
    Owner,
}

pub fn replace(path: &Path, bytes: &[u8], readers: Readers) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if let Some(mut stream) = old.as_ref().and_then(system::own_output) {
        io::stdout().flush()?;
        return stream.write_all(bytes);
    }
    let target = end_of_links(path)?;
    let Some(old) = old else { return by_draft(&target, bytes, readers, None) };
    if !old.is_file() || is_descriptor(&target) {
        return File::options().append(true).open(path)?.write_all(bytes);
    }
    // A folder would let us replace a file that is not ours to write, so the file itself is asked.
    let file = File::options().write(true).open(&target)?;
    if old.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    if system::has_more_than_a_copy(&file) {
        return in_place(file, old.len(), bytes);
    }
    let is_barred = |error: &io::Error| {
        use ErrorKind::{PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
        matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy)
    };
    match by_draft(&target, bytes, Readers::Owner, Some(&old)) {
        // The folder takes no draft, the owner cannot be kept, or the file is mounted there.
        Err(error) if is_barred(&error) => in_place(file, old.len(), bytes),
        outcome => outcome,
    }
}

/// Whether writing there adds to a stream, and so destroys nothing.
pub fn is_stream(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|it| !it.is_file() || system::own_output(&it).is_some())
        || end_of_links(path).is_ok_and(|target| is_descriptor(&target))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Whether it names a file that the shell has opened for us, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path))
        .is_ok_and(|it| it == Path::new("/dev/fd") || it.starts_with("/proc") && it.ends_with("fd"))
}

/// Where the symbolic links lead, although nothing may be there yet.
pub fn end_of_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Writes a file beside the target, under a random name, and then gives it the target's.
fn by_draft(
    target: &Path,
    bytes: &[u8],
    readers: Readers,
    old: Option<&Metadata>,
) -> io::Result<()> {
    let create = |path: &Path| system::options(readers).write(true).create_new(true).open(path);
    let mut draft = tempfile::Builder::new()
        .prefix(".klad-")
        .rand_bytes(12)
        .make_in(folder_of(target), create)?;
    if let Some(old) = old {
        system::give_owner(draft.as_file(), old)?;
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map_err(|failure| failure.error)?;
    // The new name is on disk once its folder is. Not every system can open or sync a folder.
    let _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// What goes beyond the old end is written first, so that a full disk shows before any old byte is touched.
fn in_place(mut file: File, old_length: u64, bytes: &[u8]) -> io::Result<()> {
    let (front, back) = bytes.split_at(old_length.min(bytes.len() as u64) as usize);
    file.seek(SeekFrom::Start(old_length))?;
    if let Err(error) = file.write_all(back).and_then(|()| file.sync_data()) {
        return file.set_len(old_length).and(Err(error));
    }
    file.rewind()?;
    file.write_all(front)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

pub use system::{make_private, options, private_folder};

#[cfg(unix)]
mod system {
    use std::fs::{self, DirBuilder, File, Metadata, OpenOptions, Permissions};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
    use std::path::Path;

    use super::Readers;

    pub fn options(readers: Readers) -> OpenOptions {
        let mut options = File::options();
        options.mode(if readers == Readers::Owner { 0o600 } else { 0o666 });
        options
    }

    /// Makes a folder that only the user can enter, unless it is there.
    pub fn private_folder(path: &Path) -> io::Result<()> {
        DirBuilder::new().recursive(true).mode(0o700).create(path)
    }

    /// Takes all rights to a file or a folder from others, if it is there and ours.
    pub fn make_private(path: &Path) {
        if let Ok(old) = fs::metadata(path)
            && (old.is_file() || old.is_dir())
            && old.mode() & 0o077 != 0
        {
            let _ = fs::set_permissions(path, Permissions::from_mode(old.mode() & !0o077));
        }
    }

    /// Standard output or standard error, if that is this file.
    pub fn own_output(wanted: &Metadata) -> Option<File> {
        let (out, errors) = (io::stdout(), io::stderr());
        let streams = [out.as_fd(), errors.as_fd()].map(|it| it.try_clone_to_owned());
        streams.into_iter().flatten().map(File::from).find(|stream| {
            stream.metadata().is_ok_and(|it| (it.dev(), it.ino()) == (wanted.dev(), wanted.ino()))
        })
    }

    /// Whether the file has further names or an access list, which a new file would lack.
    pub fn has_more_than_a_copy(file: &File) -> bool {
        #[cfg(target_os = "linux")]
        if rustix::fs::fgetxattr(file, "system.posix_acl_access", &mut [0u8; 0][..]).is_ok() {
            return true;
        }
        file.metadata().is_ok_and(|it| it.nlink() > 1)
    }

    pub fn give_owner(file: &File, old: &Metadata) -> io::Result<()> {
        let new = file.metadata()?;
        if (new.uid(), new.gid()) == (old.uid(), old.gid()) {
            return Ok(());
        }
        fchown(file, Some(old.uid()), Some(old.gid()))
            .map_err(|_| io::ErrorKind::PermissionDenied.into())
    }
}

/// Elsewhere a new file inherits the rights of its folder.
#[cfg(not(unix))]
mod system {
    use std::fs::{self, File, Metadata, OpenOptions};
    use std::io;
    use std::path::Path;

    pub fn options(_: super::Readers) -> OpenOptions {
        File::options()
    }

    pub fn private_folder(path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    pub fn make_private(_: &Path) {}

    pub fn own_output(_: &Metadata) -> Option<File> {
        None
    }

    pub fn has_more_than_a_copy(_: &File) -> bool {
        false
    }

    pub fn give_owner(_: &File, _: &Metadata) -> io::Result<()> {
        Ok(())
    }
}
