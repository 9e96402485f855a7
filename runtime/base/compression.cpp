#include "runtime/base/compression.hpp"

#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <boost/iostreams/device/array.hpp>
#include <boost/iostreams/device/back_inserter.hpp>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filter/symmetric.hpp>
#include <boost/iostreams/filtering_streambuf.hpp>

#include "runtime/base/diagnostics.hpp"

namespace munu {
namespace {

namespace io = boost::iostreams;

constexpr std::size_t kPieceBytes = std::size_t{1} << 16;

// Fills a piece and returns its size, 0 at the end. Throws std::ios_base::failure for damaged data.
using PieceReader = std::function<std::size_t(char*)>;

PieceReader filter_reader(Compression format, std::string_view bytes) {
  auto stream = std::make_shared<io::filtering_istreambuf>();
  if (format == Compression::kBzip2) stream->push(io::bzip2_decompressor(false, kPieceBytes), kPieceBytes);
  if (format == Compression::kXz) stream->push(io::lzma_decompressor(kPieceBytes), kPieceBytes);
  stream->push(io::array_source(bytes.data(), bytes.size()));
  return [stream](char* piece) { return static_cast<std::size_t>(stream->sgetn(piece, kPieceBytes)); };
}

// Boost's gzip filter refuses an empty extra field and padding, so zlib is called directly.
class GzipReader {
 public:
  explicit GzipReader(std::string_view bytes) : rest_(bytes) {
    constexpr int kGzipHeaderFlag = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kGzipHeaderFlag) != Z_OK) throw std::bad_alloc();
  }
  GzipReader(const GzipReader&) = delete;
  GzipReader& operator=(const GzipReader&) = delete;
  ~GzipReader() { inflateEnd(&stream_); }

  std::size_t read(char* piece) {
    stream_.next_out = reinterpret_cast<Bytef*>(piece);
    stream_.avail_out = kPieceBytes;
    while (stream_.avail_out == kPieceBytes && !has_ended_) advance();
    return kPieceBytes - stream_.avail_out;
  }

 private:
  void advance() {
    const std::size_t offered = std::min(rest_.size(), kPieceBytes);
    stream_.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(rest_.data()));
    stream_.avail_in = static_cast<uInt>(offered);
    const int result = inflate(&stream_, Z_NO_FLUSH);
    rest_.remove_prefix(offered - stream_.avail_in);
    if (result == Z_OK) return;
    if (result == Z_MEM_ERROR) throw std::bad_alloc();
    if (result != Z_STREAM_END) throw std::ios_base::failure("gzip");
    rest_.remove_prefix(std::min(rest_.find_first_not_of('\0'), rest_.size()));
    has_ended_ = rest_.empty();
    inflateReset(&stream_);
  }

  z_stream stream_{};
  std::string_view rest_;
  bool has_ended_ = false;
};

// Boost's zstd filter does not notice a stream that is cut short, so libzstd is called directly.
PieceReader zstd_reader(std::string_view bytes) {
  const std::shared_ptr<ZSTD_DCtx> context(ZSTD_createDCtx(), ZSTD_freeDCtx);
  if (!context) throw std::bad_alloc();
  // Only the part of the window that is written becomes memory, and decompress() bounds that.
  ZSTD_DCtx_setParameter(context.get(), ZSTD_d_windowLogMax,
                         ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
  return [context, input = ZSTD_inBuffer{bytes.data(), bytes.size(), 0},
          pending = std::size_t{1}](char* piece) mutable {
    ZSTD_outBuffer output{piece, kPieceBytes, 0};
    while (output.pos == 0 && (input.pos < input.size || pending != 0)) {
      const std::size_t before = input.pos;
      pending = ZSTD_decompressStream(context.get(), &output, &input);
      if (ZSTD_getErrorCode(pending) == ZSTD_error_memory_allocation) throw std::bad_alloc();
      const bool stalled = pending != 0 && output.pos == 0 && input.pos == before;
      if (ZSTD_isError(pending) != 0 || stalled) throw std::ios_base::failure("zstd");
    }
    return output.pos;
  };
}

PieceReader piece_reader(Compression format, std::string_view bytes) {
  if (format == Compression::kZstd) return zstd_reader(bytes);
  if (format != Compression::kGzip) return filter_reader(format, bytes);
  return [reader = std::make_shared<GzipReader>(bytes)](char* piece) { return reader->read(piece); };
}

// Boost's zstd filter cannot be told to write a checksum, without which a damaged file may unpack to other
// text.
class ZstdPacker {
 public:
  using char_type = char;

  ZstdPacker() {
    if (!context_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  }

  // Returns false once the frame is complete.
  bool filter(const char*& from, const char* from_end, char*& to, char* to_end, bool is_last) {
    ZSTD_inBuffer input{from, static_cast<std::size_t>(from_end - from), 0};
    ZSTD_outBuffer output{to, static_cast<std::size_t>(to_end - to), 0};
    const std::size_t pending =
        ZSTD_compressStream2(context_.get(), &output, &input, is_last ? ZSTD_e_end : ZSTD_e_continue);
    if (ZSTD_isError(pending) != 0) throw std::bad_alloc();
    from += input.pos;
    to += output.pos;
    return !is_last || pending != 0;
  }
  void close() {}

 private:
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
};

// There are sixteen kinds, which differ in the low half of the first byte.
bool is_skippable_zstd_frame(std::string_view bytes) {
  return bytes.size() >= 4 && (bytes[0] & 0xf0) == 0x50 && bytes.substr(1, 3) == "\x2a\x4d\x18";
}

}  // namespace

Compression compression_of_bytes(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x1f\x8b")) return Compression::kGzip;
  if (bytes.starts_with("BZh") && bytes.size() >= 10 &&
      (bytes.substr(4, 6) == "1AY&SY" || bytes.substr(4, 6) == "\x17\x72\x45\x38\x50\x90")) {
    return Compression::kBzip2;
  }
  if (bytes.starts_with("\xfd\x37zXZ\0"sv)) return Compression::kXz;
  if (bytes.starts_with("\x28\xb5\x2f\xfd") || is_skippable_zstd_frame(bytes)) return Compression::kZstd;
  return Compression::kNone;
}

Compression compression_of_name(std::string_view path) {
  if (path.ends_with(".gz")) return Compression::kGzip;
  if (path.ends_with(".bz2")) return Compression::kBzip2;
  if (path.ends_with(".xz")) return Compression::kXz;
  if (path.ends_with(".zst")) return Compression::kZstd;
  return Compression::kNone;
}

bool has_extension(std::string_view path, std::string_view extension) {
  if (compression_of_name(path) != Compression::kNone) path = path.substr(0, path.rfind('.'));
  return path.ends_with(extension);
}

Array<char> decompress(const std::string& name, Compression format, std::string_view bytes) {
  const std::size_t limit = std::max(kAlwaysExpandableBytes, bytes.size() * kMaxExpansionRatio);
  Array<char> text;
  try {
    const PieceReader read = piece_reader(format, bytes);
    for (std::size_t got = 1; got != 0 && text.size() <= limit;) {
      const std::size_t end = text.size();
      text.resize(end + kPieceBytes);
      got = read(text.data() + end);
      text.resize(end + got);
    }
  } catch (const std::ios_base::failure&) {
    throw InputError(fmt::format("{} is compressed, but damaged or cut short", name));
  }
  if (text.size() > limit) {
    throw LimitError(
        fmt::format("{} expands past the limit of {} MiB and {} times its size; decompress it first", name,
                    kAlwaysExpandableBytes >> 20, kMaxExpansionRatio));
  }
  return text;
}

// The filters write to memory, because they would swallow an exception from a full disk when they close.
struct Compressor::Stream {
  std::function<void(std::string_view)> emit;
  std::string ready;
  io::filtering_ostreambuf filters;

  void drain() {
    emit(ready);
    ready.clear();
  }
};

Compressor::Compressor(Compression format, std::function<void(std::string_view)> emit)
    : stream_(std::make_unique<Stream>()) {
  stream_->emit = std::move(emit);
  if (format == Compression::kGzip) stream_->filters.push(io::gzip_compressor());
  if (format == Compression::kBzip2) stream_->filters.push(io::bzip2_compressor());
  if (format == Compression::kXz) stream_->filters.push(io::lzma_compressor());
  if (format == Compression::kZstd) stream_->filters.push(io::symmetric_filter<ZstdPacker>(kPieceBytes));
  stream_->filters.push(io::back_inserter(stream_->ready));
}

Compressor::~Compressor() = default;

void Compressor::write(std::string_view bytes) {
  stream_->filters.sputn(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  stream_->drain();
}

void Compressor::finish() {
  stream_->filters.reset();
  stream_->drain();
}

}  // namespace munu
