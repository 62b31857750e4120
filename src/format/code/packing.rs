//! Text to the letters of a code, and back. This is a stored format: nothing here may change.
//!
//! After `turncoat1.` all is base64url. The first 12 letters are the header: the CRC-32 of the body's
//! letters, their number (4 bytes, low first), and one byte that checks those eight. So a reader
//! knows where a wrapped code ends, and can tell a cut from a slip. The body is the text, deflated
//! as if [`DICTIONARY`] came before it.

use std::io::{ErrorKind, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD as BASE64;
use flate2::Compression;
use flate2::bufread::DeflateDecoder;
use flate2::write::DeflateEncoder;

use super::error::CodeError;

pub(super) const WORD: &str = "turncoat";
pub(super) const VERSION: u32 = 1;
pub(super) const HEADER_LETTERS: usize = 12;
/// As much as a file may hold.
pub(super) const MAX_BYTES: u64 = 64 << 20;

/// Phrases that most attacks and levels hold, which then cost a code two bytes each.
const DICTIONARY: &str = concat!(
    r#"Level(version:1,name:"",title:"",briefing:"",debriefing:"",k:2,source:(55,55),start:("#,
    r#"),protocol:(zones:false,quorum:),budget:(traitors:2,packets:),barred:[(from:(0,0),to:("#,
    r#"placed:[(faults:(rate:0.0,seed:verbs:[defence:(guards:goals:[(count:Fooled,at_least:"#,
    r#"Harmed,Starved,Captive,at_most:,region:(from:(,says:"score:par:(nodes:(value:,optimal:true"#,
    r#"calls:[guards:[(Use(value:Lie("retreat"),recipe:"",at:Province(,topic:Off(By(("#,
    r#"Turn(value:Lie("retreat"),at:District(,claim:North,vouch:,pose:(mirrored:true,turned:"#,
    r#",moved:(recipes:[(name:"cluster vote",arrows:[Claim(from:(,to:West),Vouch(from:(,to:East"#,
    r#",centre:(script:[Stuff(value:Lie("retreat"),at:Cluster(,side:South,packet:Claim(Source)"#,
    r#",lanes:[2,3,4,5,6,7],by:"Forge(Lie("retreat"),Vote(Relay(Truth),Relay(Lie("retreat"))"#,
    r#"Flood(Lie("retreat"))]),(at:(,orders:[Send(Lie("retreat"),North,Vouch((,Source)),"#,
    r#"Send(Lie("retreat"),East,Claim(Source))])],outcome:(informed:,starved:0,torn:0,captive:0"#,
    r#",packets:),helped:true)Attack(version:1,level:"",traitors:[(at:("#,
);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Header {
    checksum: u32,
    /// Of the body.
    pub(super) letters: usize,
}

impl Header {
    fn write(self) -> String {
        let mut bytes = [self.checksum, self.letters as u32]
            .map(u32::to_le_bytes)
            .concat();
        bytes.push(checksum(&bytes) as u8);
        BASE64.encode(bytes)
    }

    pub(super) fn read(letters: &[u8]) -> Option<Self> {
        let bytes = BASE64.decode(letters).ok()?;
        let (&[first, second], &[check]) = bytes.as_chunks::<4>() else {
            return None;
        };
        (checksum(&bytes[..8]) as u8 == check).then(|| Self {
            checksum: u32::from_le_bytes(first),
            letters: u32::from_le_bytes(second) as usize,
        })
    }

    pub(super) fn fits(self, body: &[u8]) -> bool {
        body.len() == self.letters && checksum(body) == self.checksum
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

pub(super) fn pack(text: &str) -> String {
    const IN_MEMORY: &str = "writing to memory cannot fail";
    let mut encoder = DeflateEncoder::new(Vec::new(), Compression::best());
    encoder.write_all(DICTIONARY.as_bytes()).expect(IN_MEMORY);
    // A flush ends the dictionary's block on a whole byte, so that it can be left out.
    encoder.flush().expect(IN_MEMORY);
    let start = encoder.get_ref().len();
    encoder.write_all(text.as_bytes()).expect(IN_MEMORY);
    let body = BASE64.encode(&encoder.finish().expect(IN_MEMORY)[start..]);
    let header = Header {
        checksum: checksum(body.as_bytes()),
        letters: body.len(),
    };
    format!("{WORD}{VERSION}.{}{body}", header.write())
}

/// The text may take up so much `room`.
pub(super) fn unpack(body: &[u8], room: u64) -> Result<String, CodeError> {
    let packed = BASE64.decode(body).map_err(|_| CodeError::Mistyped)?;
    let bytes = inflate(&packed, room).map_err(|_| CodeError::Mistyped)?;
    if bytes.len() as u64 > room {
        return Err(CodeError::TooLarge(MAX_BYTES));
    }
    String::from_utf8(bytes).map_err(|_| CodeError::Mistyped)
}

/// Whether these letters could be the start of a longer body.
pub(super) fn is_unfinished(body: &[u8]) -> bool {
    const ENOUGH: u64 = 1 << 20;
    let whole_bytes = &body[..body.len() / 4 * 4];
    BASE64
        .decode(whole_bytes)
        .is_ok_and(|packed| match inflate(&packed, ENOUGH) {
            Ok(bytes) => bytes.len() as u64 > ENOUGH,
            Err(error) => error.kind() == ErrorKind::UnexpectedEof,
        })
}

/// Stops just past the limit.
fn inflate(packed: &[u8], limit: u64) -> std::io::Result<Vec<u8>> {
    // The dictionary goes first, as a block that is stored and not compressed.
    let length = DICTIONARY.len() as u16;
    let stream = [
        &[0][..],
        &length.to_le_bytes(),
        &(!length).to_le_bytes(),
        DICTIONARY.as_bytes(),
        packed,
    ]
    .concat();
    let mut bytes = Vec::new();
    DeflateDecoder::new(&stream[..])
        .take(u64::from(length) + limit + 1)
        .read_to_end(&mut bytes)?;
    bytes.drain(..DICTIONARY.len());
    Ok(bytes)
}
