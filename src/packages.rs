//! Archive packages on disk: folders and zip files.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result, anyhow, bail, ensure};
use jointbase_core::archive::{self, Verified};
use jointbase_core::bundle::{self, Files};
use jointbase_core::limits::PACKAGE_BYTES;

use crate::files;

pub fn is_zip(path: &Path) -> bool {
    path.extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("zip"))
}

/// The files of a package that `is_wanted` picks. Of a zip file it is all. No link is followed.
pub fn read_some(package: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Files> {
    if !package.is_dir() {
        return bundle::read_folder(&files::read(package)?, PACKAGE_BYTES)
            .map_err(|problem| anyhow!("{}: {problem}", package.display()));
    }
    let (mut found, mut open, mut size) = (Files::new(), vec![String::new()], 0);
    while let Some(folder) = open.pop() {
        for entry in fs::read_dir(package.join(&folder))? {
            let entry = entry?;
            let (path, kind) = (
                folder.clone() + &entry.file_name().to_string_lossy(),
                entry.file_type()?,
            );
            if kind.is_dir() {
                open.push(path + "/");
            } else if !kind.is_file() {
                bail!(
                    "{path} in {} is a link or a device, and a package has only files",
                    package.display()
                );
            } else if is_wanted(&path) {
                size += entry.metadata()?.len();
                ensure!(
                    size <= PACKAGE_BYTES,
                    "{} is over the limit of {} MiB",
                    package.display(),
                    PACKAGE_BYTES >> 20
                );
                found.insert(path, files::read(&entry.path())?);
            }
        }
    }
    Ok(found)
}

pub fn read(package: &Path) -> Result<Files> {
    read_some(package, |_| true)
}

/// Verifies a package, and the components that lie beside it.
pub fn open(package: &Path, key: Option<&Path>) -> Result<Verified> {
    let (bag, key) = (read(package)?, key.map(files::read).transpose()?);
    let whole = package.canonicalize()?;
    let find = |id: &str| {
        let places = [id.to_owned(), format!("{id}.zip")].map(|name| whole.with_file_name(name));
        read(
            places
                .iter()
                .find(|place| place.exists())
                .ok_or("it is not beside the package")?,
        )
        .map_err(|error| format!("{error:#}"))
    };
    Ok(archive::open(&bag, key.as_deref(), &find))
}

/// Writes files as a folder or, by its ending, as a zip file. It appears whole or not at all, and replaces nothing.
pub fn write(target: &Path, name: &str, content: &Files) -> Result<()> {
    let is_free =
        fs::read_dir(target).map_or(!target.exists(), |mut entries| entries.next().is_none());
    ensure!(
        is_free,
        "{} exists, and nothing in an archive is replaced; give a new name",
        target.display()
    );
    let parent = target
        .parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let write = || -> Result<()> {
        fs::create_dir_all(parent)?;
        if is_zip(target) {
            return files::replace(target, |sink| {
                Ok(bundle::write_folder(name, content, sink)?)
            });
        }
        let scratch = tempfile::Builder::new()
            .prefix(".jointbase-")
            .tempdir_in(parent)?;
        let draft = scratch.path().join("package");
        for (path, bytes) in content {
            ensure!(
                bundle::is_contained(path),
                "{path:?} leads outside the package"
            );
            let path = draft.join(path);
            path.parent().map(fs::create_dir_all).transpose()?;
            let mut file = fs::File::create_new(path)?;
            file.write_all(bytes).and_then(|()| file.sync_data())?;
        }
        // An empty folder gives way, which a rename does not do everywhere.
        let _ = fs::remove_dir(target);
        Ok(fs::rename(draft, target)?)
    };
    write().with_context(|| format!("cannot write {}", target.display()))
}

/// Every bag and zip file at or below a folder.
pub fn find_all(folder: &Path) -> Result<Vec<PathBuf>> {
    let (mut found, mut open) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(path) = open.pop() {
        if path.join("bagit.txt").is_file() || (is_zip(&path) && path.is_file()) {
            found.push(path);
        } else if path == folder || (path.is_dir() && !path.is_symlink()) {
            let entries =
                fs::read_dir(&path).with_context(|| format!("cannot read {}", path.display()))?;
            open.extend(
                entries
                    .map(|entry| Ok(entry?.path()))
                    .collect::<Result<Vec<_>>>()?,
            );
        }
    }
    found.sort();
    Ok(found)
}
