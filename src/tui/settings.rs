//! The player's `settings.ron`, and what the environment says of the terminal.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::actions::{Action, TABLE};
use super::keys::{Key, Keymap};
use super::theme::{BUILT_IN, Depth, Display, Theme};
use crate::files::{self, FileError, Source};
use crate::game::Key::{Field, Item};
use crate::game::{FORMAT_VERSION, Fault};
use crate::words::quoted;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Settings {
    version: u32,
    /// A built-in theme, or a file beside the settings.
    pub(crate) theme: Option<String>,
    colours: Option<Depth>,
    ascii: Option<bool>,
    pub(crate) motion: bool,
    keys: Vec<Binding>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Binding {
    action: String,
    keys: Vec<String>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION,
            theme: None,
            colours: None,
            ascii: None,
            motion: true,
            keys: Vec::new(),
        }
    }
}

/// What the terminal seems able to show, and whether its background is light.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    pub(crate) display: Display,
    pub(crate) light: bool,
}

impl Surroundings {
    pub(crate) fn of(variable: impl Fn(&str) -> Option<String>) -> Self {
        let set = |name| variable(name).filter(|value| !value.is_empty()).map(|value| value.to_lowercase());
        let term = set("TERM").unwrap_or_default();
        let primitive = term == "dumb" || term.starts_with("vt");
        let depth = if set("NO_COLOR").is_some() || primitive {
            Depth::NoColour
        } else if matches!(set("COLORTERM").as_deref(), Some("truecolor" | "24bit"))
            || set("WT_SESSION").is_some()
            || term.ends_with("direct")
        {
            Depth::TrueColour
        } else if ["256color", "kitty", "alacritty", "foot", "ghostty"].iter().any(|name| term.contains(name))
        {
            Depth::Colours256
        } else {
            Depth::Colours16
        };
        let locale = set("LC_ALL").or_else(|| set("LC_CTYPE")).or_else(|| set("LANG"));
        let ascii = primitive || locale.is_some_and(|locale| !locale.replace('-', "").contains("utf8"));
        let light =
            set("COLORFGBG").is_some_and(|colours| colours.ends_with(";15") || colours.ends_with(";7"));
        Self { display: Display { depth, ascii }, light }
    }
}

impl Settings {
    /// With no file, the defaults.
    pub(crate) fn load(path: &Path, around: Surroundings) -> Result<(Self, Theme, Keymap), FileError> {
        if !path.exists() {
            return Ok(Self::defaults(around));
        }
        let source = Source::read(path)?;
        let settings: Self = source.parse()?;
        let keymap = settings.keymap().map_err(|fault| source.blame(&fault))?;
        let (name, display) = (settings.theme_name(around), settings.display(around));
        let theme = match Theme::built_in(name, display) {
            Some(theme) => theme,
            None if name.ends_with(".ron") => {
                Theme::read(name, &Source::read(&path.with_file_name("").join(name))?, display)?
            }
            None => {
                let help = format!(
                    "write one of {}, or the name of a .ron file beside this one",
                    BUILT_IN.join(", ")
                );
                return Err(source.blame(&Fault::new(
                    [Field("theme")],
                    format!("there is no theme {}", quoted(name)),
                    help,
                )));
            }
        };
        Ok((settings, theme, keymap))
    }

    pub(crate) fn defaults(around: Surroundings) -> (Self, Theme, Keymap) {
        let settings = Self::default();
        let theme = Theme::built_in(settings.theme_name(around), around.display).expect("it is built in");
        (settings, theme, Keymap::default())
    }

    fn theme_name(&self, around: Surroundings) -> &str {
        self.theme.as_deref().unwrap_or(if around.light { "light" } else { "dark" })
    }

    pub(crate) fn display(&self, Surroundings { display, .. }: Surroundings) -> Display {
        // crossterm obeys NO_COLOR whatever we ask of it.
        let depth = self.colours.filter(|_| display.depth != Depth::NoColour).unwrap_or(display.depth);
        Display { depth, ascii: self.ascii.unwrap_or(display.ascii) }
    }

    /// Changes the file, unless the player has written in it: their comments and layout would be lost.
    pub(crate) fn change(&mut self, path: &Path, change: impl FnOnce(&mut Self)) -> Result<(), String> {
        let ours = |source: Source| {
            source.parse::<Self>().is_ok_and(|stored| files::to_ron("Settings", &stored) == source.text)
        };
        change(self);
        match !path.exists() || Source::read(path).is_ok_and(ours) {
            true => files::save(path, files::to_ron("Settings", self)),
            false => Err(format!("To keep this, set it in {}", path.display())),
        }
    }

    fn keymap(&self) -> Result<Keymap, Fault> {
        let (mut keymap, mut bound) = (Keymap::default(), Vec::new());
        for (index, Binding { action: name, keys }) in self.keys.iter().enumerate() {
            let fault = |field, reason: String, help: &str| {
                Fault::new([Field("keys"), Item(index), Field(field)], reason, help)
            };
            let action = Action::named(name).ok_or_else(|| {
                let help = Action::suggestion(name);
                fault("action", format!("there is no action {}", quoted(name)), &help)
            })?;
            if bound.contains(&action) {
                return Err(fault(
                    "action",
                    format!("`{name}` is given twice"),
                    "list all its keys in one place",
                ));
            }
            let free = |key: &Key| ![Key::control('c'), Key::control('z')].contains(key);
            let parsed: Option<Vec<Key>> = keys.iter().map(|key| Key::parse(key).filter(free)).collect();
            keymap.bind(
                action,
                parsed.filter(|keys| !keys.is_empty()).ok_or_else(|| {
                    fault(
                        "keys",
                        format!("`{name}` needs one usable key or more"),
                        "write keys like \"x\", \"space\", \"f2\" or \"ctrl-r\"; ctrl-c and ctrl-z are fixed",
                    )
                })?,
            );
            bound.push(action);
        }
        // Actions that share a default key never meet on one screen. Any others might.
        let defaults = Keymap::default();
        let shared =
            |keymap: &Keymap, a, b| keymap.keys(a).iter().copied().find(|key| keymap.keys(b).contains(key));
        for (index, &action) in bound.iter().enumerate() {
            for other in TABLE.iter().filter(|other| shared(&defaults, action, other.action).is_none()) {
                if let Some(key) = shared(&keymap, action, other.action) {
                    let (reason, help) = (
                        format!("{key} is also the key of `{}`", other.name),
                        format!("give `{}` another key too", other.name),
                    );
                    return Err(Fault::new([Field("keys"), Item(index), Field("keys")], reason, help));
                }
            }
        }
        Ok(keymap)
    }
}
