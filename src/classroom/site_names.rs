//! The names that course sites give to students' files and folders.

/// What a site's name for a file says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct SiteName<'a> {
    pub(super) student: &'a str,
    pub(super) id: Option<&'a str>,
    pub(super) is_late: bool,
    /// Canvas's number for an uploaded file, which no other file has.
    pub(super) file_id: Option<&'a str>,
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Full Name_ID_assignsubmission_file`, as a folder or at the start of a file's name. For a team,
/// the name and the ID may be the group's, and the default group has no ID.
pub(super) fn moodle(name: &str) -> Option<SiteName<'_>> {
    let (owner, _) = name.split_once("_assignsubmission_")?;
    let numbered = owner.rsplit_once('_').filter(|(_, id)| is_number(id));
    Some(SiteName {
        student: numbered.map_or(owner, |(student, _)| student),
        id: numbered.map(|(_, id)| id),
        is_late: false,
        file_id: None,
    })
}

/// `lastfirst_USERID_FILEID_NAME`, `lastfirst_USERID_text.html` or `lastfirst_USERID_link.html`.
/// `LATE_` may stand before the ID. With anonymous marking, `anon_ID` stands for name and ID.
pub(super) fn canvas(name: &str) -> Option<SiteName<'_>> {
    let parts: Vec<&str> = name.split('_').collect();
    let is_late = |part: &str| part.eq_ignore_ascii_case("late");
    let follows_id = |at: usize| match parts[at + 1..] {
        ["text.html" | "link.html"] => true,
        [file_id, _, ..] => is_number(file_id),
        _ => false,
    };
    // A group's name may end with a small number of its own: `team_2_4101_88213_moat.ron`.
    let ends_name = |at: usize| {
        parts[at].len() < 3
            && parts[at + 1].len() >= 3
            && is_number(parts[at + 1])
            && follows_id(at + 1)
            && parts[at + 2].len() >= 3
    };
    let at = match parts[..] {
        ["anon", _, ..] if follows_id(1) && !is_late(parts[1]) => 1,
        [late, "anon", _, ..] if is_late(late) && follows_id(2) => 2,
        _ => {
            (1..parts.len()).find(|&at| is_number(parts[at]) && follows_id(at) && !ends_name(at))?
        }
    };
    let length = |parts: &[&str]| parts.iter().map(|part| part.len() + 1).sum::<usize>();
    let late_before_id = at > 1 && is_late(parts[at - 1]);
    let late_first = at == 2 && parts[1] == "anon" && is_late(parts[0]);
    let start = length(&parts[..usize::from(late_first)]);
    let end = length(&parts[..at - usize::from(late_before_id)]) - 1;
    Some(SiteName {
        student: &name[start..end],
        id: Some(parts[at]),
        is_late: late_before_id || late_first,
        file_id: Some(parts[at + 1]).filter(|part| is_number(part)),
    })
}

/// Whether this is a system's or an editor's own file or folder, and so nobody's homework. A
/// student's name may start with a dot too.
pub(super) fn is_litter(name: &str, is_folder: bool) -> bool {
    const SYSTEM: [&str; 5] = [
        ".Trash",
        ".Spotlight",
        ".Temporary",
        ".DocumentRev",
        ".DS_Store",
    ];
    if name.starts_with("._") || SYSTEM.iter().any(|start| name.starts_with(start)) {
        return true;
    } else if moodle(name).is_some() || canvas(name).is_some() && !name.starts_with(".~") {
        return false;
    }
    let lower = name.to_lowercase();
    let could_be_a_name = name.strip_prefix('.').is_some_and(|rest| {
        rest.starts_with(' ') || is_folder && rest.starts_with(char::is_uppercase)
    });
    ["__macosx", "thumbs.db", "desktop.ini"].contains(&lower.as_str())
        || crate::store::is_hidden(name) && !could_be_a_name
}
