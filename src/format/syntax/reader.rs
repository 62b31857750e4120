//! Reads a value as serde asks for it, so that the names of fields and variants are serde's own.

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeSeed, Visitor};

use super::cursor::{Cursor, Names, Shape};
use super::letters::spells;
use super::mistake::Mistake;
use super::numbers::{Number, starts_number};
use super::quotes;
use super::tokens::{Tokens, is_name};

/// Far deeper than any packet on any grid, and far short of the stack.
const MOST_NESTING: usize = 48;

type Result<T> = std::result::Result<T, Mistake>;

pub(super) struct Reader<'a> {
    pub(super) cursor: Cursor<'a>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(tokens: Tokens<'a>) -> Self {
        Self {
            cursor: Cursor::new(tokens),
        }
    }

    /// Reads the next word if it is one of `names`.
    fn name(&mut self, names: Names) -> Option<&'static str> {
        let typed = Some(self.cursor.next).filter(|word| is_name(word))?;
        let exact = names.iter().find(|name| typed == **name);
        let name = exact.or_else(|| names.iter().find(|name| spells(typed, name)))?;
        self.cursor.advance();
        Some(name)
    }

    fn number<T>(&mut self, read: impl FnOnce(Number) -> Result<T>) -> Result<T> {
        let cursor = &mut self.cursor;
        if !starts_number(cursor.next) {
            return Err(cursor.not_a_number());
        }
        let stands_alone = matches!(cursor.shape(), Some(Shape::Struct(..) | Shape::Tuple(_, 1)));
        let number = read(Number {
            text: cursor.ahead.text,
            token: cursor.span.clone(),
            stands_alone,
        })?;
        cursor.advance();
        Ok(number)
    }

    fn bracketed<T>(
        &mut self,
        shape: Shape,
        read: impl FnOnce(&mut Members<'_, 'a>) -> Result<T>,
    ) -> Result<T> {
        let cursor = &mut self.cursor;
        if cursor.next != shape.brackets()[0] {
            return Err(cursor.not_opened(shape));
        }
        if cursor.open.len() == MOST_NESTING {
            return Err(cursor.mistake(
                "this is nested too deep: packets may nest no deeper than the grid has tiers",
                "the limit is one Vote or Cross inside a packet on G_2, and one more for each further tier",
            ));
        }
        cursor.open.push((shape, cursor.span.start));
        cursor.advance();
        let mut members = Members {
            reader: self,
            shape,
            is_first: true,
            is_closed: false,
        };
        let value = read(&mut members)?;
        if members.is_closed || matches!(members.has_more(), Ok(false)) {
            Ok(value)
        } else {
            Err(self.cursor.wrong_parts(shape))
        }
    }
}

/// What stands between one pair of brackets.
struct Members<'r, 'a> {
    reader: &'r mut Reader<'a>,
    shape: Shape,
    is_first: bool,
    is_closed: bool,
}

impl Members<'_, '_> {
    /// Reads the comma before the next member, or else the closing bracket.
    fn has_more(&mut self) -> Result<bool> {
        let cursor = &mut self.reader.cursor;
        let closer = self.shape.brackets()[1];
        if !std::mem::take(&mut self.is_first) && cursor.next != closer {
            if cursor.next != "," {
                return Err(cursor.not_parted(self.shape));
            }
            cursor.advance();
        }
        self.is_closed = cursor.next == closer;
        if self.is_closed {
            cursor.open.pop();
            cursor.advance();
        }
        Ok(!self.is_closed)
    }

    /// Moves to the next part of a tuple, which must be there.
    fn part(&mut self) -> Result<()> {
        let cursor = &self.reader.cursor;
        if cursor.next == ")" || cursor.next == "," && cursor.is_before(")") {
            if cursor.next == "," {
                self.reader.cursor.advance();
            }
            return Err(self.reader.cursor.wrong_parts(self.shape));
        }
        self.has_more()?;
        let cursor = &self.reader.cursor;
        if cursor.is_at_field() {
            Err(cursor.wrong_parts(self.shape))
        } else {
            Ok(())
        }
    }
}

impl<'de> de::SeqAccess<'de> for Members<'_, '_> {
    type Error = Mistake;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>> {
        let shape = self.shape;
        match shape {
            Shape::Tuple(..) => self.part()?,
            _ if !self.has_more()? => return Ok(None),
            _ if self.reader.cursor.next == ")" => {
                return Err(self.reader.cursor.not_parted(self.shape));
            }
            _ => self.reader.cursor.left_open().map_or(Ok(()), Err)?,
        }
        seed.deserialize(&mut *self.reader).map(Some)
    }
}

impl<'de> de::MapAccess<'de> for Members<'_, '_> {
    type Error = Mistake;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>> {
        let Shape::Struct(name, fields) = self.shape else {
            unreachable!("only a struct has keys")
        };
        if !self.has_more()? {
            return Ok(None);
        }
        let reader = &mut *self.reader;
        let field = reader
            .name(fields)
            .ok_or_else(|| reader.cursor.not_a_field(name, fields))?;
        seed.deserialize(StrDeserializer::new(field)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value> {
        let cursor = &mut self.reader.cursor;
        if cursor.next != ":" {
            return Err(cursor.expected("a colon", "a field is written `name: value`"));
        }
        cursor.advance();
        seed.deserialize(&mut *self.reader)
    }
}

/// A variant whose name has been read.
struct Variant<'r, 'a>(&'r mut Reader<'a>, &'static str);

impl<'de> de::EnumAccess<'de> for Variant<'_, '_> {
    type Error = Mistake;
    type Variant = Self;

    fn variant_seed<V: DeserializeSeed<'de>>(self, seed: V) -> Result<(V::Value, Self)> {
        Ok((seed.deserialize(StrDeserializer::new(self.1))?, self))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_, '_> {
    type Error = Mistake;

    fn unit_variant(self) -> Result<()> {
        let Self(Reader { cursor }, name) = self;
        match cursor.next {
            "(" => Err(cursor.mistake(
                format!("`{name}` takes no brackets"),
                format!("write just {name}"),
            )),
            _ => Ok(()),
        }
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value> {
        self.0.bracketed(Shape::Tuple(self.1, 1), |inside| {
            inside.part()?;
            seed.deserialize(&mut *inside.reader)
        })
    }

    fn tuple_variant<V: Visitor<'de>>(self, parts: usize, visitor: V) -> Result<V::Value> {
        self.0.bracketed(Shape::Tuple(self.1, parts), |members| {
            visitor.visit_seq(members)
        })
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value> {
        self.0.bracketed(Shape::Struct(self.1, fields), |members| {
            visitor.visit_map(members)
        })
    }
}

macro_rules! whole_numbers {
    ($($method:ident up to $most:expr),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            visitor.visit_u64(self.number(|number| number.whole($most as u64))?)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for &mut Reader<'_> {
    type Error = Mistake;

    whole_numbers!(
        deserialize_u8 up to u8::MAX,
        deserialize_u16 up to u16::MAX,
        deserialize_u32 up to u32::MAX,
        deserialize_u64 up to u64::MAX
    );

    fn deserialize_i32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_i32(self.number(|number| number.signed())?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.number(|number| number.fraction())?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let name = self.name(&["true", "false"]);
        visitor.visit_bool(
            name.ok_or_else(|| self.cursor.expected("a yes or a no", "write true or false"))?
                == "true",
        )
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let cursor = &mut self.cursor;
        let rest = &cursor.ahead.text[cursor.span.start..];
        let token = cursor.next;
        if !quotes::starts_text(token) {
            return Err(cursor.not_text());
        }
        if quotes::length(rest).is_none() {
            let help = "a closing quote is missing, or the file is cut short";
            return Err(cursor.mistake("this text runs on to the end of the file", help));
        }
        if quotes::runs_on(&rest[token.len()..]) {
            let help =
                "a closing quote is missing, or a quote inside the text should be written \\\"";
            return Err(cursor.mistake("this text runs on past its closing quote", help));
        }
        let words = quotes::contents(token).map_err(|_| {
            cursor.mistake(
                "a backslash in this text escapes nothing",
                "inside text, a backslash is written twice",
            )
        })?;
        cursor.advance();
        visitor.visit_str(&words)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.name(&["None", "Some"]) {
            Some("None") => visitor.visit_none(),
            Some(some) => self.bracketed(Shape::Tuple(some, 1), |inside| {
                inside.part()?;
                visitor.visit_some(&mut *inside.reader)
            }),
            None => visitor.visit_some(self),
        }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        self.bracketed(Shape::List, |members| visitor.visit_seq(members))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, parts: usize, visitor: V) -> Result<V::Value> {
        self.bracketed(Shape::Tuple("", parts), |members| {
            visitor.visit_seq(members)
        })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value> {
        if spells(self.cursor.next, name) && !self.cursor.is_at_field() {
            self.cursor.advance();
        }
        self.bracketed(Shape::Struct(name, fields), |members| {
            visitor.visit_map(members)
        })
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: Names,
        visitor: V,
    ) -> Result<V::Value> {
        let variant = self
            .name(variants)
            .ok_or_else(|| self.cursor.not_a_variant(name, variants))?;
        visitor.visit_enum(Variant(self, variant))
    }

    /// No stored format has a value of any other kind. Each is read in a test, which would end here.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let wanted = format!("{}", &visitor as &dyn de::Expected);
        Err(self
            .cursor
            .expected(&wanted, "docs/formats.md shows what belongs here"))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i64 f32 char bytes byte_buf unit unit_struct newtype_struct tuple_struct map identifier
        ignored_any
    }
}
