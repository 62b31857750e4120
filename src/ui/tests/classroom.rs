//! Codes, and a pack's round trip from the teacher to a student and back.

use std::io::Write;
use std::path::Path;

use rawzip::ZipArchiveWriter;

use super::{DataFolder, Game, trial_level, won_game};
use crate::format::code;
use crate::platform::Input;
use crate::ui::popup::open_path;

impl Game {
    fn paste(&mut self, text: &str) -> &mut Self {
        self.app.input(Input::Paste(text.into()));
        self.settle();
        self
    }

    fn drop_file(&mut self, name: &str) -> &mut Self {
        let path = self.data.path(name);
        open_path(&path, &mut self.app.cx);
        let now = self.app.cx.now;
        self.app.poll(now);
        self.settle();
        self
    }

    fn copied(&self) -> String {
        self.host.clipboard.lock().unwrap().clone()
    }

    fn exported(&self, name: &str) -> String {
        let path = Path::new(DataFolder::ROOT).join("exports").join(name);
        String::from_utf8(self.data.files().read_bytes(&path).unwrap()).unwrap()
    }
}

#[test]
fn one_key_copies_a_code_and_pasting_it_keeps_the_work_in_progress() {
    let mut sender = won_game();
    sender.press("Y").sees("Copied as a code");
    let code = sender.copied();
    sender.sees(&code[..40]);

    let mut game = Game::playing(trial_level());
    game.press("enter space");
    let before = game.text();
    game.paste(&code[..50]).sees("cut short").press("enter");
    game.paste(&format!("Try this: {code}"));
    assert_ne!(game.text(), before);
    game.app.unwind_to(2);
    assert_eq!(game.settle().text(), before);

    let mut other = trial_level();
    other.title = "From a friend".into();
    let level = code::of_levels(&[other]);
    game.paste(&level).sees("From a friend");
    game.paste(&level);
    assert_eq!(
        game.data.list("levels").len(),
        1,
        "a second visit finds the same file"
    );
    let mut game = game.restarted(Some(crate::ui::Opening::Level(trial_level(), None)));
    assert_eq!(
        game.app
            .lend::<crate::ui::play::PlayState>()
            .0
            .plan()
            .traitors
            .len(),
        1
    );
}

#[test]
fn a_pack_goes_to_a_student_and_comes_back_as_a_filled_sheet() {
    let level = |name: &str| {
        format!(
            r#"Level(name: "{name}", k: 1, source: (5, 5), start: (1, 1), points: 2, hints: ["The corner."],
            goals: [(count: Starved, at_least: 3)], solution: (traitors: [(at: (1, 1))]))"#
        )
    };
    let mut teacher = Game::new(None);
    teacher.data.write("week-1/1.ron", level("moat"));
    teacher.data.write("week-1/2.ron", level("keep"));
    teacher
        .drop_file("week-1")
        .press("end up")
        .sees("Hand it out")
        .press("enter enter");

    let mut student = Game::new(None);
    student
        .data
        .write("week-1.txt", teacher.exported("week-1.txt"));
    student
        .drop_file("week-1.txt")
        .sees("Week 1")
        .sees("0 of 2 won");
    student.press("enter a").sees("The solver is switched off");
    assert!(!student.shows("Nudge"));
    student.press("esc t").sees("no more hints");
    assert!(!student.shows("can nudge"));
    student
        .press("space esc esc down")
        .sees("Hand in")
        .press("enter")
        .sees("won 1 of 2")
        .press("enter");

    let mut zip = ZipArchiveWriter::new(Vec::new());
    for (name, contents) in [
        (
            "Ada_7_assignsubmission_file/mine.txt",
            student.exported("week-1-homework.txt"),
        ),
        (
            "Bo\u{1b}[2J_8_assignsubmission_file/essay.pdf",
            "%PDF".into(),
        ),
    ] {
        let (mut entry, config) = zip.new_file(name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(contents.as_bytes()).unwrap();
        let descriptor = writer.finish().unwrap().1;
        entry.finish(descriptor).unwrap();
    }
    teacher.data.write("site.zip", zip.finish().unwrap());
    teacher.data.write(
        "sheet.csv",
        "Student,ID,Quiz (1),Week 1 (2)\nAda,7,,\nBo,8,,\nCy,9,,\n",
    );
    teacher.drop_file("sheet.csv").sees("zip first");
    teacher
        .drop_file("site.zip")
        .sees("2 students · out of 4")
        .sees("moat: 1 of 2 won");
    teacher
        .press("end")
        .sees("Bo?[2J (8)")
        .sees("essay.pdf is a document");
    teacher
        .press("up")
        .sees("Won: 3 starved")
        .press("right enter")
        .sees("no attack to watch");
    let depth = teacher.app.depth();
    teacher.press("left enter");
    assert!(teacher.app.depth() > depth, "the attack opens");
    teacher.app.unwind_to(depth);
    teacher
        .drop_file("sheet.csv")
        .sees("Which column")
        .press("down enter")
        .sees("Cy (9) is in the sheet");
    assert_eq!(
        teacher.exported("filled-sheet.csv"),
        "Student,ID,Quiz (1),Week 1 (2)\nAda,7,,2\nBo,8,,0\nCy,9,,\n"
    );
    teacher.press("enter s");
    assert!(
        teacher
            .exported("week-1-gradebook.csv")
            .contains("Ada,7,2,4,won,missing,\r\n")
    );
}
