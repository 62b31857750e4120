//! `turncoat completions` and `turncoat man`, both made from the clap definition.

use super::output::print;
use super::{Failure, Status};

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
        let mut command = &main;
        for name in self.command {
            command = command
                .find_subcommand(&name)
                .ok_or_else(|| Failure::NoSuchCommand {
                    above: command.get_name().into(),
                    name,
                })?;
        }
        let mut page = Vec::new();
        clap_mangen::Man::new(command.clone())
            .render(&mut page)
            .expect("memory takes any page");
        print(page).map(|()| Status::Done)
    }
}
