#include "runtime/base/source.hpp"

#include <gmock/gmock.h>

#include "runtime/base/compression.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/base/output.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using namespace std::string_literals;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::string decoded(const std::string& bytes) { return std::string(Source::from_text("f", bytes).text()); }

TEST(Source, ReadsEveryLineEndAndMark) {
  EXPECT_EQ(decoded("a\r\nb\rc\n"), "a\nb\nc\n");
  EXPECT_EQ(decoded("\xef\xbb\xbfx\n\xef\xbb\xbfy\n\x1a"), "x\ny\n");
  EXPECT_EQ(decoded(""), "");
}

TEST(Source, ReadsWideEncodings) {
  EXPECT_EQ(decoded("\xff\xfex\0\x27\x22\r\0\n\0"s), "x∧\n");
  EXPECT_EQ(decoded("\xfe\xff\0x\xd8\x35\xdc\x00"s), "x𝐀");
  EXPECT_EQ(decoded("x\0y\0z\0"s), "xyz");
  EXPECT_EQ(decoded("\0x\0y\0z"s), "xyz");
  EXPECT_EQ(decoded("\xff\xfe\0\0x\0\0\0"s), "x");
  EXPECT_THAT([] { decoded("\xff\xfex\0y"s); }, ThrowsMessage<InputError>(HasSubstr("cut short")));
}

TEST(Source, ReadsUtf16OfAnyScriptWithoutAMark) {
  const Scratch scratch;
  for (const std::string text : {"Москва\n", "Москва;Тверь\nТверь;Псков", "東京,一宮\n上田,大阪\n",
                                 "東京　　　　　　\n", "ਲੁਧਿਆਣਾ\tਮੋਗਾ\n", "𠮷野家,กรุงเทพ\n"}) {
    scratch.write("f", text);
    for (const std::string encoding : {"UTF-16LE", "UTF-16BE"})
      EXPECT_EQ(decoded(scratch.run("iconv -f UTF-8 -t " + encoding + " f").out), text) << encoding;
  }
  EXPECT_THROW(decoded("some text:\n\0"s), InputError);
}

TEST(Source, KeepsALastLetterThatAnAccentCouldHaveFollowed) {
  const Scratch scratch;
  scratch.write("vietnamese", "Hanoi");
  EXPECT_EQ(Source::open(scratch.path("vietnamese"), "windows-1258").text(), "Hanoi");
  scratch.write("hebrew", "\xe0\xe1");
  EXPECT_EQ(Source::open(scratch.path("hebrew"), "windows-1255").text(), "\u05d0\u05d1");
}

TEST(Source, ReadsLatin1BesideUtf8) {
  EXPECT_EQ(decoded("Z\xfcrich Zürich \x80 \xe9"), "Zürich Zürich € é");
  EXPECT_EQ(decoded("\xed\xa0\xa1"), "í\u00a0¡");
}

TEST(Source, FindsAFaultAtEveryOffsetOfABlock) {
  for (std::size_t at = 0; at < 300; ++at) {
    const std::string after(200, 'y');
    ASSERT_EQ(decoded(std::string(at, 'x').append("∧\r\xfc").append(after)),
              std::string(at, 'x').append("∧\nü").append(after));
  }
}

TEST(Source, RefusesBinaryFiles) {
  EXPECT_THAT([] { decoded("text\nand more text\0"s); },
              ThrowsMessage<InputError>(HasSubstr("f:2: a zero byte")));
  EXPECT_THAT([] { decoded("\0\x8b\xaf\x83\x08"s); }, ThrowsMessage<InputError>(HasSubstr("lpspp")));
}

TEST(Source, NamesABinaryTableForWhatItIs) {
  using namespace std::string_view_literals;
  for (const auto& [bytes, name] :
       {std::pair("PK\3\4\0\0xl/workbook.xml"sv, ".xlsx"),
        {"PK\3\4\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet"sv, ".ods"},
        {"\xd0\xcf\x11\xe0\xa1\0"sv, ".xls"}}) {
    EXPECT_THAT([&text = bytes] { Source::from_text("t", text); },
                ::testing::ThrowsMessage<InputError>(::testing::HasSubstr(name)));
  }
}

TEST(Source, GivesNamesOneForm) {
  const auto plain = [](std::string_view text) {
    return std::string(Source::from_text("t", text).with_plain_names().text());
  };
  EXPECT_EQ(plain("Zu\u0308rich\r\n\u1112\u1161\u11ab,\u212b,q\u0307\u0323"),
            "Z\u00fcrich\n\ud55c,\u00c5,q\u0323\u0307");
  EXPECT_EQ(plain("\u00a0a\u202fb\u3000,Bahn\u00adhof\u200b,e\u200b\u0301"), " a b ,Bahnhof,\u00e9");
  EXPECT_EQ(plain("\"\u00a0a\u00a0b\u00a0\",\"c \""), "\"a b\",\"c \"");
  EXPECT_EQ(plain("\u2066a\u2069\u2067b\u2069\u2068c\u2069\u202dd\u202c\u202ee\u202c\u061c\u2063\u206a"),
            "abcde");
  const std::string kept =
      "\U0001F3F4\U000E0067\U000E007F,\u2764\ufe0f,\u0301x\u00b2,\u03b1\u037e\u0645\u200c\u06cc,\U0001F600";
  EXPECT_EQ(plain(kept), kept);
}

TEST(Source, PadsAMappedFileThatFillsItsLastPage) {
  const Scratch scratch;
  const std::string text(std::size_t{1} << 17, 'x');
  scratch.write("f", text);
  Source::map_large_files();
  const Source source = Source::open(scratch.path("f"));
  EXPECT_EQ(Source::name_of_mapping(&source.text().back()), scratch.path("f"));
  source.release(source.text());
  EXPECT_EQ(source.text(), text);
  EXPECT_EQ(std::string(source.text().end(), Source::kPadding), std::string(Source::kPadding, 0));
}

struct Packer {
  std::string program;
  std::string extension;
};

class Compressed : public ::testing::TestWithParam<Packer> {
 protected:
  void SetUp() override {
    for (int i = 0; i < 30000; ++i) text += std::to_string(i * 7919) + "\n";
    scratch.write("plain", text);
    packed = scratch.run(GetParam().program + " -c <plain").out;
  }
  Scratch scratch;
  std::string text;
  std::string packed;
};

TEST_P(Compressed, IsKnownByContent) { EXPECT_TRUE(decoded(packed) == text); }

TEST_P(Compressed, ReadsAllOfJoinedStreams) { EXPECT_TRUE(decoded(packed + packed) == text + text); }

TEST_P(Compressed, RefusesAStreamCutShort) {
  for (const std::size_t size : {std::size_t{11}, packed.size() / 2, packed.size() - 1}) {
    EXPECT_THROW(decoded(packed.substr(0, size)), InputError) << size;
    EXPECT_THROW(decoded(packed + packed.substr(0, size)), InputError) << size;
  }
}

TEST_P(Compressed, IsWrittenByExtension) {
  Output output(scratch.path("f" + GetParam().extension));
  output << text;
  output.commit();
  const Outcome unpacked = scratch.run(GetParam().program + " -dc f" + GetParam().extension);
  EXPECT_EQ(unpacked.status, 0);
  EXPECT_TRUE(unpacked.out == text);
}

INSTANTIATE_TEST_SUITE_P(Formats, Compressed,
                         ::testing::Values(Packer{"gzip", ".gz"}, Packer{"bzip2", ".bz2"},
                                           Packer{"xz", ".xz"}, Packer{"zstd", ".zst"}),
                         [](const auto& format) { return format.param.program; });

TEST(Archives, ShowDamageToWhatMunuWroteAsZstd) {
  std::string packed;
  Compressor compressor(Compression::kZstd, [&](std::string_view bytes) { packed += bytes; });
  compressor.write("winner 0");
  compressor.finish();
  EXPECT_EQ(decoded(packed), "winner 0");
  packed.replace(packed.find("winner 0"), 8, "winner 1");
  EXPECT_THROW(decoded(packed), InputError);
}

TEST(Archives, MayHaveAWideZstdWindow) {
  EXPECT_EQ(decoded(Scratch().run("echo text | zstd --long=31").out), "text\n");
}

TEST(Archives, MayStartWithAnySkippableFrame) {
  const std::string packed = Scratch().run("echo text | zstd").out;
  for (char first = 0x50; first < 0x60; ++first)
    EXPECT_EQ(decoded(std::string(1, first).append("\x2a\x4d\x18\2\0\0\0hi"s).append(packed)), "text\n");
}

TEST(Archives, MayBePaddedWithZeros) {
  for (const std::string program : {"gzip", "xz"}) {
    const std::string padded = Scratch().run("echo text | " + program).out + std::string(512, 0);
    EXPECT_EQ(decoded(padded + padded), "text\ntext\n") << program;
    EXPECT_THROW(decoded(padded + "more"), InputError) << program;
  }
}

TEST(Archives, MayHaveAnEmptyGzipExtraField) {
  std::string packed = Scratch().run("echo text | gzip").out;
  packed[3] = 4;
  EXPECT_EQ(decoded(packed.insert(10, 2, 0)), "text\n");
}

TEST(Diagnostics, PointAtTheCharacter) {
  const Source source = Source::from_text("f", "one\n\t∧ two\n");
  EXPECT_EQ(located(source, 9, "error", "no"), "f:2:4: error: no\n  \t∧ two\n  \t  ^");
}

TEST(Diagnostics, ShortenLongLinesAndHideControlCharacters) {
  const Source source =
      Source::from_text("f", std::string(100000, 'x') + "\033[2J" + std::string(100000, 'y'));
  const std::string message = located(source, 100000, "error", "no");
  EXPECT_LT(message.size(), 400U);
  EXPECT_THAT(message, HasSubstr("x?[2Jy"));
}

TEST(Diagnostics, SuggestOnlyNearNames) {
  const std::vector<std::string> known = {"send", "receive", "x"};
  EXPECT_EQ(did_you_mean("sned", known), "; did you mean 'send'?");
  EXPECT_EQ(did_you_mean("RECEIVE", known), "; did you mean 'receive'?");
  EXPECT_EQ(did_you_mean("y", known), "");
}

}  // namespace
}  // namespace munu::test
