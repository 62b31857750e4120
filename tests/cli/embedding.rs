//! What the build embeds.

use std::fs;

#[expect(dead_code, reason = "its `main` is Cargo's to run")]
#[path = "../../build.rs"]
mod build;

#[test]
fn litter_among_the_levels_is_not_embedded() {
    let folder = tempfile::tempdir().unwrap();
    let from = folder.path().join("levels");
    let to = folder.path().join("out");
    let litter = [
        ".DS_Store",
        ".1-a.ron.swp",
        "._1-a.ron",
        "1-a.ron~",
        "#1-a.ron#",
        "1-a copy.ron",
        "4913",
    ];
    fs::create_dir_all(from.join("1-start")).unwrap();
    fs::create_dir_all(from.join("__MACOSX")).unwrap();
    for name in litter.into_iter().chain(["1-a.ron", "2-gone.ron"]) {
        fs::write(from.join("1-start").join(name), name).unwrap();
    }
    #[cfg(unix)]
    std::os::unix::fs::symlink("nobody@nowhere", from.join("1-start/.#1-a.ron")).unwrap();
    build::copy_levels(&from, &to).unwrap();
    fs::remove_file(from.join("1-start/2-gone.ron")).unwrap();
    build::copy_levels(&from, &to).unwrap();
    let names = |folder| {
        Vec::from_iter(
            fs::read_dir(folder)
                .unwrap()
                .map(|entry| entry.unwrap().file_name()),
        )
    };
    assert_eq!(names(to.clone()), ["1-start"]);
    assert_eq!(names(to.join("1-start")), ["1-a.ron"]);
}
