//! `turncoat completions` and `turncoat man`, both made from the clap definition.

use super::output::{Failure, Status, print};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  turncoat completions bash > turncoat.bash")]
pub(crate) struct Completions {
    /// The shell to complete in
    shell: clap_complete::Shell,
}

/// Print the manual page, as roff
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  turncoat man > turncoat.1\n  turncoat man theorem random > turncoat-theorem-random.1"
)]
pub(crate) struct Man {
    /// The page of this command, in place of the main one
    command: Vec<String>,
}

impl Completions {
    pub(crate) fn run(self, mut main: clap::Command) -> Result<Status, Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut main, "turncoat", &mut script);
        print(script).map(|()| Status::Done)
    }
}

impl Man {
    pub(crate) fn run(self, mut main: clap::Command) -> Result<Status, Failure> {
        main.build();
        let command = self.command.iter().try_fold(main, |above, name| {
            above.find_subcommand(name).cloned().ok_or(format!(
                "`{}` has no command `{name}`; --help lists them",
                above.get_name()
            ))
        })?;
        let mut page = Vec::new();
        clap_mangen::Man::new(command)
            .render(&mut page)
            .expect("memory takes any page");
        print(page).map(|()| Status::Done)
    }
}
