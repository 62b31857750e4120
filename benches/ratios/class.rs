//! A whole class, marked from the course site's zip.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;
use std::time::Duration;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::child::{self, Usage};
use crate::support::attacks;
use crate::{header, memory, row, time};

/// The tiers of each level that is set.
const LEVELS: [u32; 5] = [1, 2, 2, 3, 3];
const ROOM: &str = "there is room for the download";

pub(crate) fn print(folder: &Path) {
    header(&["Work", "Measured", "Ratio", "At most"]);
    let pack = folder.join("class-pack");
    fs::create_dir_all(&pack).expect(ROOM);
    for (level, k) in LEVELS.into_iter().enumerate() {
        let text = format!(
            r#"Level(name: "l{level}", k: {k}, source: (0, 0), goals: [(count: Fooled, at_least: 90)])"#
        );
        fs::write(pack.join(format!("{level}.ron")), text).expect(ROOM);
    }
    let grade = |students, tries| {
        let download = folder.join("class.zip");
        write_download(&download, students);
        let flags = ["grade", "--gradebook", "--json", "--level"].map(OsString::from);
        fastest(
            &[&flags[..], &[pack.clone().into(), download.into()]].concat(),
            students,
            tries,
        )
    };
    let mut run = vec![OsString::from("run"), "--json".into()];
    for index in 0..1_000 * LEVELS.len() {
        let file = folder.join(format!("class-{index}.ron"));
        fs::write(&file, attack(index)).expect(ROOM);
        run.push(file.into());
    }
    let run = fastest(&run, 1_000 * LEVELS.len(), 3);
    let class = grade(1_000, 3);
    let tenfold = grade(10_000, 1);
    let compare = |work, slow: Duration, fast: Duration, most| {
        let ratio = format!("{:.2}", slow.div_duration_f64(fast));
        row(&[
            work,
            &format!("{} against {}", time(slow), time(fast)),
            &ratio,
            most,
        ]);
    };
    compare(
        "`grade --gradebook` on a zip of 1,000 students and 5 levels, against `run` on its attacks",
        class.time,
        run.time,
        "3",
    );
    row(&["the same, peak memory", &memory(class.peak), "", "256 MiB"]);
    compare(
        "10,000 students against 1,000",
        tenfold.time,
        class.time,
        "12",
    );
}

/// Of a command that must print so many `lines`.
fn fastest(arguments: &[OsString], lines: usize, tries: u32) -> Usage {
    let once = |_| {
        let (usage, printed) = child::command(arguments);
        assert_eq!(printed.lines().count(), lines);
        usage
    };
    (0..tries)
        .map(once)
        .min_by_key(|usage| usage.time)
        .expect("there is a try")
}

fn attack(index: usize) -> String {
    let level = index % LEVELS.len();
    let attack = attacks::takeover(LEVELS[level], index as u64);
    attack.replace("level: (", &format!(r#"level: (name: "l{level}", "#))
}

/// As Moodle's, with a report from each student beside the attacks.
fn write_download(path: &Path, students: usize) {
    let mut zip = ZipArchiveWriter::new(BufWriter::new(File::create(path).expect(ROOM)));
    let mut add = |name: String, contents: &[u8], level| {
        let file = zip
            .new_file(&name)
            .compression_method(CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().expect(ROOM);
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, level));
        writer.write_all(contents).expect(ROOM);
        let (encoder, descriptor) = writer.finish().expect(ROOM);
        encoder.finish().expect(ROOM);
        entry.finish(descriptor).expect(ROOM);
    };
    let report = [b"%PDF-1.7\n".as_slice(), &[0x9c; 30_000]].concat();
    for student in 0..students {
        let own = format!(
            "Student {student}_{}_assignsubmission_file",
            7_000 + student
        );
        for level in 0..LEVELS.len() {
            let attack = attack(student * LEVELS.len() + level);
            add(
                format!("{own}/{level}.ron"),
                attack.as_bytes(),
                Compression::fast(),
            );
        }
        add(format!("{own}/report.pdf"), &report, Compression::none());
    }
    zip.finish().expect(ROOM).flush().expect(ROOM);
}
