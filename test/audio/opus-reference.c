// For the host: does the jobs of opus.c with libopus itself, from standard input to standard output.
#include <arpa/inet.h>
#include <opus/opus_multistream.h>
#include <stdio.h>

int main(void) {
  struct {
    int rate, channels, streams, stereo_streams, unused[2];
    unsigned char mapping[0x100];
    int open_command, decode_command, packet_count, reset_at;
  } job;
  while (fread(&job, sizeof job, 1, stdin) == 1) {
    const int is_multistream = job.open_command % 4 == 2;
    OpusDecoder* single = NULL;
    OpusMSDecoder* multi = NULL;
    for (int index = 0; index < job.packet_count; index++) {
      if (index == 0 || index == job.reset_at) {
        if (is_multistream) {
          multi = opus_multistream_decoder_create(job.rate, job.channels, job.streams, job.stereo_streams, job.mapping,
                                                  NULL);
        } else {
          single = opus_decoder_create(job.rate, job.channels, NULL);
        }
      }
      static unsigned char packet[0x2000];
      static opus_int16 pcm[8 * 5760];
      uint32_t header[2];
      if (fread(header, sizeof header, 1, stdin) != 1) return 1;
      const int size = fread(packet, 1, ntohl(header[0]), stdin);
      const int count = is_multistream ? opus_multistream_decode(multi, packet, size, pcm, 5760, 0)
                                       : opus_decode(single, packet, size, pcm, 5760, 0);
      if (count <= 0) return 1;
      fwrite(pcm, job.channels * sizeof *pcm, count, stdout);
    }
  }
}
