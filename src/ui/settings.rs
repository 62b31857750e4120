//! The player's `settings.ron`: the theme, the display, motion, the film's pace, the mouse and the keys.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::actions::{Action, TABLE};
use super::keys::Keymap;
use super::theme::{BUILT_IN, Display, Theme};
use crate::explain::film::READING_PACE;
use crate::format::{self, FileError};
use crate::game::PathStep::{Field, Item};
use crate::game::{FORMAT_VERSION, Invalid};
use crate::platform::{Capabilities, Depth, Font, Key};
use crate::store::{Files, Store};
use crate::words::quoted;

/// In words a minute: the paces that the key goes through, and those that a file may set.
const PACES: [u32; 3] = [300, READING_PACE, 130];
const PACES_ALLOWED: RangeInclusive<u32> = 20..=2_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub(crate) struct Settings {
    version: u32,
    /// A built-in theme, or a file beside the settings.
    pub(crate) theme: Option<String>,
    colours: Option<Depth>,
    ascii: Option<bool>,
    pub(crate) motion: bool,
    /// Left out when not set, so that a file which an older game wrote is still known as the game's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    mouse: Option<bool>,
    /// Of the film's captions, in words a minute. Left out likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) pace: Option<u32>,
    keys: Vec<Binding>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Binding {
    action: String,
    keys: Vec<String>,
}

/// Why a change will not outlast this game.
#[derive(Debug, thiserror::Error)]
#[error("To keep this, set it in {}", .0.display())]
pub(crate) struct NotKept(PathBuf);

/// The built-in theme that suits the background.
pub(crate) fn default_theme(capabilities: Capabilities) -> &'static str {
    if capabilities.is_light {
        "light"
    } else {
        "dark"
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            version: FORMAT_VERSION,
            theme: None,
            colours: None,
            ascii: None,
            motion: true,
            mouse: None,
            pace: None,
            keys: Vec::new(),
        }
    }
}

impl Settings {
    /// With no file, the defaults.
    pub(crate) fn load(
        store: &Store,
        capabilities: Capabilities,
    ) -> Result<(Self, Theme, Keymap), FileError> {
        let path = store.settings();
        if !store.files().exists(&path) {
            return Ok(Self::defaults(capabilities));
        }
        let document = store.files().read(&path)?;
        let settings: Self = document.parse()?;
        let keymap = settings
            .keymap()
            .map_err(|invalid| document.blame(&invalid))?;
        if !PACES_ALLOWED.contains(&settings.pace()) {
            let (least, most) = PACES_ALLOWED.into_inner();
            return Err(document.blame(&Invalid::new(
                [Field("pace")],
                format!("a film cannot play at {} words a minute", settings.pace()),
                format!("write a number from {least} to {most}"),
            )));
        }
        let name = settings.theme_name(capabilities);
        let display = settings.display(capabilities);
        let theme = match Theme::built_in(name, display) {
            Some(theme) => theme,
            None if name.ends_with(".ron") => Theme::read(
                name,
                &store.files().read(&path.with_file_name("").join(name))?,
                display,
            )?,
            None => {
                let help = format!(
                    "write one of {}, or the name of a .ron file beside this one",
                    BUILT_IN.join(", ")
                );
                return Err(document.blame(&Invalid::new(
                    [Field("theme")],
                    format!("there is no theme {}", quoted(name)),
                    help,
                )));
            }
        };
        Ok((settings, theme, keymap))
    }

    pub(crate) fn defaults(capabilities: Capabilities) -> (Self, Theme, Keymap) {
        let settings = Self::default();
        let theme = Theme::built_in(
            settings.theme_name(capabilities),
            settings.display(capabilities),
        )
        .expect("it is built in");
        (settings, theme, Keymap::default())
    }

    fn theme_name(&self, capabilities: Capabilities) -> &str {
        self.theme.as_deref().unwrap_or(default_theme(capabilities))
    }

    pub(crate) fn display(&self, capabilities: Capabilities) -> Display {
        let depth = if capabilities.refuses_colour {
            Some(Depth::NoColour)
        } else {
            self.colours
        };
        Display {
            depth: depth.unwrap_or(capabilities.depth),
            ascii: self.font(capabilities) == Font::Ascii,
        }
    }

    pub(crate) fn font(&self, capabilities: Capabilities) -> Font {
        self.ascii.map_or(capabilities.font, |ascii| {
            if ascii { Font::Ascii } else { Font::Unicode }
        })
    }

    pub(crate) fn pace(&self) -> u32 {
        self.pace.unwrap_or(READING_PACE)
    }

    /// The next slower of the paces that the key offers, and after the slowest the fastest.
    pub(crate) fn next_pace(&self) -> u32 {
        PACES
            .into_iter()
            .find(|&pace| pace < self.pace())
            .unwrap_or(PACES[0])
    }

    pub(crate) fn wants_mouse(&self) -> bool {
        self.mouse.unwrap_or(true)
    }

    /// Makes the change here, and in the file as it is then, which another game may have changed.
    pub(crate) fn change(
        &mut self,
        store: &Store,
        change: impl Fn(&mut Self) + Send + Sync + 'static,
    ) -> Result<(), NotKept> {
        change(self);
        let path = store.settings();
        if Self::replaceable(store.files(), &path).is_none() {
            return Err(NotKept(path));
        }
        store.edit_later(move |files| {
            let Some(mut stored) = Self::replaceable(files, &path) else {
                return Ok(());
            };
            change(&mut stored);
            files.overwrite(&path, format::to_ron("Settings", &stored).as_bytes())
        });
        Ok(())
    }

    /// `None` for a file that the player has written in, whose comments and layout would be lost.
    fn replaceable(files: &Files, path: &Path) -> Option<Self> {
        if files.is_absent(path) {
            return Some(Self::default());
        }
        let document = files.read(path).ok()?;
        let stored: Self = document.parse().ok()?;
        format::is_as_written(&document.text, "Settings", &stored).then_some(stored)
    }

    /// A sentence on the keys that can never fire, which are passed over.
    pub(crate) fn dead_keys(&self) -> Option<String> {
        let dead = self.keys.iter().flat_map(|Binding { action, keys }| {
            let obstacle = move |key| {
                Some(format!(
                    "{key} for `{action}` ({})",
                    Key::parse(key)?.obstacle()?
                ))
            };
            keys.iter().map(String::as_str).filter_map(obstacle)
        });
        let dead = dead.collect::<Vec<_>>().join(", ");
        (!dead.is_empty()).then(|| format!("Your settings have keys that can never fire: {dead}."))
    }

    fn keymap(&self) -> Result<Keymap, Invalid> {
        let mut keymap = Keymap::default();
        let mut bound = Vec::new();
        for (index, Binding { action: name, keys }) in self.keys.iter().enumerate() {
            let invalid = |field, reason: String, help: &str| {
                Invalid::new([Field("keys"), Item(index), Field(field)], reason, help)
            };
            let action = Action::named(name).ok_or_else(|| {
                let help = Action::suggestion(name);
                invalid(
                    "action",
                    format!("there is no action {}", quoted(name)),
                    &help,
                )
            })?;
            if Action::is_retired(name) {
                continue;
            }
            if bound.iter().any(|(_, known)| *known == action) {
                return Err(invalid(
                    "action",
                    format!("`{name}` is given twice"),
                    "list all its keys in one place",
                ));
            }
            let parsed: Option<Vec<Key>> = keys.iter().map(|key| Key::parse(key)).collect();
            let mut keys = parsed.filter(|keys| !keys.is_empty()).ok_or_else(|| {
                let help = "write keys like \"x\", \"space\", \"f2\" or \"ctrl-r\"";
                invalid(
                    "keys",
                    format!("`{name}` needs one usable key or more"),
                    help,
                )
            })?;
            keys.retain(|key| key.obstacle().is_none());
            if !keys.is_empty() {
                keymap.bind(action, keys);
            }
            bound.push((index, action));
        }
        resolve_clashes(&mut keymap, &bound)?;
        Ok(keymap)
    }
}

/// Takes the player's keys away from the actions that have them only by default. `bound` holds each
/// action that the player has bound, with its index in the file.
fn resolve_clashes(keymap: &mut Keymap, bound: &[(usize, Action)]) -> Result<(), Invalid> {
    let defaults = Keymap::default();
    for &(index, action) in bound {
        for other in TABLE {
            // Actions that share a default key never meet on one screen. Any others might.
            if !defaults.shared_keys(action, other.action).is_empty() {
                continue;
            }
            for key in keymap.shared_keys(action, other.action) {
                if bound.iter().any(|(_, known)| *known == other.action) {
                    return Err(Invalid::new(
                        [Field("keys"), Item(index), Field("keys")],
                        format!("{key} is also the key of `{}`", other.name),
                        "give one of the two another key",
                    ));
                }
                keymap.release(other.action, key);
            }
        }
    }
    Ok(())
}
