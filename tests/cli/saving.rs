//! What a command does to the file that it writes over.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

use tempfile::tempdir;

const LEVEL: &str = "// Mine.\nLevel(k: 1, source: (7, 7))\n";

fn turncoat(folder: &Path, arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_turncoat"))
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap()
}

fn save_attack(folder: &Path, name: &str) -> Output {
    turncoat(folder, &["theorem", "worst", "--k", "1", "--attack", name])
}

#[test]
fn no_command_replaces_a_file_of_another_kind() {
    let folder = tempdir().unwrap();
    let others = [
        ("level.ron", LEVEL, "a level"),
        ("bare.ron", "(k: 1, source: (7, 7))", "a level"),
        ("settings.ron", "Settings(motion: false)", "settings"),
        (
            "typed.ron",
            "My level\n```\nlevel(K: 1, source: (7, 7))\n```",
            "a level",
        ),
        ("foreign.ron", "Window(width: 3)", "Window"),
        ("notes.txt", "Buy milk.", "something else"),
    ];
    for (name, text, kind) in others {
        fs::write(folder.path().join(name), text).unwrap();
        let output = save_attack(folder.path(), name);
        assert_eq!(output.status.code(), Some(2));
        assert!(
            String::from_utf8_lossy(&output.stderr).contains(&format!("it holds {kind}")),
            "{output:?}"
        );
        assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap(), text);
    }
    fs::write(folder.path().join("empty"), "").unwrap();
    for name in ["attack.ron", "attack.ron", "empty"] {
        assert!(save_attack(folder.path(), name).status.success());
    }
    fs::write(folder.path().join("level.svg"), LEVEL).unwrap();
    for (name, status) in [
        ("level.svg", 2),
        ("map.svg", 0),
        ("map.svg", 0),
        ("map.png", 0),
        ("map.png", 0),
    ] {
        assert_eq!(
            turncoat(folder.path(), &["export", "attack.ron", name])
                .status
                .code(),
            Some(status)
        );
    }
}

#[cfg(unix)]
#[test]
fn a_save_keeps_the_mode_and_writes_through_links() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir(path("deep")).unwrap();
    for (link, target) in [
        ("first.ron", "deep/second.ron"),
        ("deep/second.ron", "new.ron"),
        ("loop", "loop"),
    ] {
        symlink(target, path(link)).unwrap();
    }
    assert!(save_attack(folder.path(), "first.ron").status.success());
    for mode in [0o664, 0o600, 0o666] {
        fs::set_permissions(path("deep/new.ron"), PermissionsExt::from_mode(mode)).unwrap();
        assert!(save_attack(folder.path(), "first.ron").status.success());
        assert_eq!(
            fs::metadata(path("deep/new.ron"))
                .unwrap()
                .permissions()
                .mode()
                & 0o777,
            mode
        );
    }
    assert_eq!(save_attack(folder.path(), "loop").status.code(), Some(2));
    assert!(
        ["first.ron", "deep/second.ron", "loop"]
            .iter()
            .all(|link| path(link).is_symlink())
    );
}

#[test]
fn no_command_replaces_a_read_only_file() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("level.ron"), LEVEL).unwrap();
    assert!(save_attack(folder.path(), "attack.ron").status.success());
    for (name, command) in [
        ("level.ron", "solve level.ron --keep"),
        ("attack.ron", "theorem worst --k 2 --attack attack.ron"),
    ] {
        let path = folder.path().join(name);
        let before = fs::read(&path).unwrap();
        let mut permissions = fs::metadata(&path).unwrap().permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions).unwrap();
        let output = turncoat(folder.path(), &Vec::from_iter(command.split(' ')));
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("read-only"));
        assert_eq!(fs::read(&path).unwrap(), before);
    }
}
