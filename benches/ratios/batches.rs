//! Many lies in one attack, many files in one run, and a course's worth of homework.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::child::{self, Usage};
use crate::support::attacks;
use crate::{best_of, header, memory, row, time};

const STUDENTS: usize = 300;
/// The tiers of each level that is set.
const LEVELS: [u32; 5] = [1, 2, 2, 3, 3];

pub(crate) fn print(folder: &Path) {
    header(&["Work", "Measured", "Ratio", "At most"]);
    let [few, many] = [10, 1_000].map(|lies| child::score(folder, &same_conduct(lies), 3).work);
    row(&[
        "1,000 lies with the same conduct against 10, processor time",
        &format!("{} against {}", time(many), time(few)),
        &format!("{:.2}", many.div_duration_f64(few)),
        "3",
    ]);
    batch(folder, "a 64 MiB file of `Flood`s", &floods(), 2);
    batch(
        folder,
        "a file of 56,000 `Send`s",
        &attacks::sends(3, 56_000),
        8,
    );
    batch(
        folder,
        "a short file with 50,000 random faults",
        &same_conduct(1),
        8,
    );
    batch(folder, "a takeover of G_3", &attacks::takeover(3, 0), 500);
    homework(folder);
}

/// Eight traitors in nested pairs on G_3 all flood every lie, among faults that make each lie costly.
fn same_conduct(lies: usize) -> String {
    let orders: Vec<String> = (0..lies)
        .map(|lie| format!(r#"Flood(Lie("{lie}"))"#))
        .collect();
    attacks::takeover(3, 0)
        .replace(
            "k: 3,",
            "k: 3, protocol: (quorum: 1), faults: (rate: 0.05, seed: 1),",
        )
        .replace(attacks::FLOOD, &orders.join(", "))
}

fn floods() -> String {
    let order = r#"Flood(Lie("a")),"#;
    let orders = order.repeat(((64 << 20) - 100) / order.len());
    format!(
        "Attack(version: 1, level: (k: 1, source: (7, 7)), traitors: [(at: (3, 3), orders: [{orders}])])"
    )
}

fn batch(folder: &Path, name: &str, attack: &str, times: usize) {
    let file = folder.join("batch.ron");
    fs::write(&file, attack).expect("there is room for the attack");
    let [alone, together]: [Usage; 2] = [1, times].map(|times| {
        let files = std::iter::repeat_n(file.as_path(), times);
        let arguments: Vec<&Path> = ["run".as_ref(), "--json".as_ref()]
            .into_iter()
            .chain(files)
            .collect();
        child::usages("command", &arguments)[0]
    });
    row(&[
        &format!("{name}, {times} times in one `run` against once, peak memory"),
        &format!("{} against {}", memory(together.peak), memory(alone.peak)),
        &together
            .peak
            .zip(alone.peak)
            .map_or(String::new(), |(together, alone)| {
                format!("{:.2}", together / alone)
            }),
        "1.5",
    ]);
}

fn homework(folder: &Path) {
    let pack = folder.join("pack");
    let download = folder.join("download");
    let attacks = make_up_homework(&pack, &download);
    let timed = |arguments: Vec<&OsStr>| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_turncoat"));
        command.args(arguments).arg("--json");
        best_of(9, || {
            let rows = String::from_utf8(command.output().expect("the binary starts").stdout)
                .expect("JSON is text");
            let broken = rows.matches(r#""error":"#).count();
            assert_eq!(
                (rows.lines().count(), broken),
                (STUDENTS * LEVELS.len(), STUDENTS / 10)
            );
        })
    };
    let run = timed(
        ["run".as_ref()]
            .into_iter()
            .chain(attacks.iter().map(|path| path.as_os_str()))
            .collect(),
    );
    let grade = timed(vec![
        "grade".as_ref(),
        download.as_ref(),
        "--level".as_ref(),
        pack.as_ref(),
    ]);
    row(&[
        "`grade` on a littered download of 300 students and 5 levels, against `run` on its attacks",
        &format!("{} against {}", time(grade), time(run)),
        &format!("{:.2}", grade.div_duration_f64(run)),
        "3",
    ]);
}

/// Returns the paths of the attacks. Every tenth student has one that is empty or cut short.
fn make_up_homework(pack: &Path, download: &Path) -> Vec<PathBuf> {
    let write = |path: PathBuf, contents: &[u8]| {
        fs::create_dir_all(path.parent().expect("it is in a folder"))
            .expect("there is room for the folder");
        fs::write(&path, contents).expect("there is room for the file");
        path
    };
    for (level, k) in LEVELS.into_iter().enumerate() {
        let text = format!(
            r#"Level(name: "l{level}", k: {k}, source: (0, 0), goals: [(count: Fooled, at_least: 90)])"#
        );
        write(pack.join(format!("{level}.ron")), text.as_bytes());
    }
    let pdf = [b"%PDF-1.7\n".as_slice(), &[0x9c; 200_000]].concat();
    let mut paths = Vec::new();
    for student in 0..STUDENTS {
        let name = format!(
            "Student {student}_{}_assignsubmission_file",
            7_000 + student
        );
        let own = download.join(&name);
        for (level, k) in LEVELS.into_iter().enumerate() {
            let attack = attacks::takeover(k, (student * LEVELS.len() + level) as u64);
            let attack = attack.replace("level: (", &format!(r#"level: (name: "l{level}", "#));
            let attack = match (student % 20, level) {
                (0, 0) => String::new(),
                (10, 0) => attack[..attack.len() / 2].into(),
                (3, _) => format!(
                    "Homework\n```\n{}```\n",
                    attack.replace("\"retreat\"", "“retreat”")
                ),
                _ => attack,
            };
            let file = format!(
                "level {level}.ron{}",
                if student % 4 == 0 { ".txt" } else { "" }
            );
            write(
                download
                    .join("__MACOSX")
                    .join(&name)
                    .join(format!("._{file}")),
                b"\0\x05\x16\x07",
            );
            paths.push(write(own.join(file), attack.as_bytes()));
        }
        write(own.join(".DS_Store"), b"\0\0\0\x01Bud1");
        write(own.join("my report.pdf"), &pdf);
        #[cfg(unix)]
        std::os::unix::fs::symlink("..", own.join("loop")).expect("there is room for the link");
    }
    paths
}
