//! Paths in a scene file, which are relative to that file.

use std::path::{self, Component, Path, PathBuf};

/// The path from the root. Links and `..` are resolved as far as the folder exists.
fn from_root(path: &Path) -> PathBuf {
    let whole = path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let folder = whole.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(whole.file_name()).map(|(folder, name)| folder.join(name)).unwrap_or(whole)
}

/// The file that `named` means in the scene file `scene`. A scene from Windows may separate folders with `\`.
pub(super) fn resolve(named: &Path, scene: &Path) -> PathBuf {
    let beside = |named: &Path| from_root(&scene.parent().unwrap_or(scene).join(named));
    let as_written = beside(named);
    match named.to_str() {
        Some(text) if text.contains('\\') && !as_written.exists() => beside(Path::new(&text.replace('\\', "/"))),
        _ => as_written,
    }
}

/// How the scene file `scene` should name `file`: from its own folder, unless the two share nothing but the root.
pub(super) fn relative(file: &Path, scene: &Path) -> PathBuf {
    let (file, scene) = (from_root(file), from_root(scene));
    let folder = scene.parent().unwrap_or(&scene);
    let shared = file.components().zip(folder.components()).take_while(|(a, b)| a == b).count();
    if !file.components().take(shared).any(|part| matches!(part, Component::Normal(_))) {
        return file;
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    let parts: Option<Vec<&str>> =
        up.chain(file.components().skip(shared)).map(|part| part.as_os_str().to_str()).collect();
    parts.map_or_else(|| file.clone(), |parts| parts.join("/").into())
}
