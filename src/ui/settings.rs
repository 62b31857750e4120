//! The player's `settings.ron`.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::actions::{Action, TABLE};
use super::glyphs::Font;
use super::keys::{Key, Keymap};
use super::surroundings::Surroundings;
use super::theme::{BUILT_IN, Depth, Display, Theme};
use crate::format::{self, Document, FileError};
use crate::game::PathStep::{Field, Item};
use crate::game::{FORMAT_VERSION, Invalid};
use crate::store::{self, Store};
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
    /// Left out when not set, so that a file which an older game wrote is still known as the game's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    mouse: Option<bool>,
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
            mouse: None,
            keys: Vec::new(),
        }
    }
}

impl Settings {
    /// With no file, the defaults.
    pub(crate) fn load(
        path: &Path,
        around: Surroundings,
    ) -> Result<(Self, Theme, Keymap), FileError> {
        if !path.exists() {
            return Ok(Self::defaults(around));
        }
        let source = Document::read(path)?;
        let settings: Self = source.parse()?;
        let keymap = settings
            .keymap()
            .map_err(|invalid| source.blame(&invalid))?;
        let name = settings.theme_name(around);
        let display = settings.display(around);
        let theme = match Theme::built_in(name, display) {
            Some(theme) => theme,
            None if name.ends_with(".ron") => Theme::read(
                name,
                &Document::read(&path.with_file_name("").join(name))?,
                display,
            )?,
            None => {
                let help = format!(
                    "write one of {}, or the name of a .ron file beside this one",
                    BUILT_IN.join(", ")
                );
                return Err(source.blame(&Invalid::new(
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
        let theme = Theme::built_in(settings.theme_name(around), settings.display(around))
            .expect("it is built in");
        (settings, theme, Keymap::default())
    }

    fn theme_name(&self, around: Surroundings) -> &str {
        self.theme.as_deref().unwrap_or(around.theme_name())
    }

    pub(crate) fn display(&self, around: Surroundings) -> Display {
        let depth = if around.refuses_colour {
            Some(Depth::NoColour)
        } else {
            self.colours
        };
        Display {
            depth: depth.unwrap_or(around.depth),
            ascii: self.font(around) == Font::Ascii,
        }
    }

    pub(crate) fn font(&self, around: Surroundings) -> Font {
        self.ascii.map_or(
            around.font,
            |ascii| if ascii { Font::Ascii } else { Font::Unicode },
        )
    }

    pub(crate) fn wants_mouse(&self) -> bool {
        self.mouse.unwrap_or(true)
    }

    /// Makes the change here, and in the file as it is now, which another game may have changed.
    /// A file that the player has written in is left alone: their comments and layout would be lost.
    pub(crate) fn change(
        &mut self,
        home: &Store,
        change: impl Fn(&mut Self),
    ) -> Result<(), String> {
        change(self);
        let path = home.settings();
        let _held = home.lock();
        let ours = |source: Document| {
            source
                .parse()
                .ok()
                .filter(|stored| format::to_ron("Settings", stored) == source.text)
        };
        let stored = if path.exists() {
            Document::read(&path).ok().and_then(ours)
        } else {
            Some(Self::default())
        };
        let mut stored =
            stored.ok_or_else(|| format!("To keep this, set it in {}", path.display()))?;
        change(&mut stored);
        store::overwrite(&path, format::to_ron("Settings", &stored))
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
        // Actions that share a default key never meet on one screen. Any others might.
        let defaults = Keymap::default();
        let shared = |keymap: &Keymap, a, b| {
            keymap
                .keys(a)
                .iter()
                .copied()
                .find(|key| keymap.keys(b).contains(key))
        };
        for &(index, action) in &bound {
            for other in TABLE
                .iter()
                .filter(|other| shared(&defaults, action, other.action).is_none())
            {
                let is_stored = bound.iter().any(|(_, known)| *known == other.action);
                for key in keymap.keys(action).to_vec() {
                    match keymap.keys(other.action).contains(&key) {
                        true if is_stored => {
                            let reason = format!("{key} is also the key of `{}`", other.name);
                            return Err(Invalid::new(
                                [Field("keys"), Item(index), Field("keys")],
                                reason,
                                "give one of the two another key",
                            ));
                        }
                        // A stored binding beats a default.
                        true => keymap.release(other.action, key),
                        false => {}
                    }
                }
            }
        }
        Ok(keymap)
    }
}
