using System.IO.Compression;
using System.Text;
using ICSharpCode.SharpZipLib.BZip2;
using Isocarve.Formats;

namespace Isocarve.Tests;

public class NrrdTests
{
    public const string Sample =
        "NRRD0004\n# Été\ntype: float\ndimension: 3\nsizes: 3 2 2\nspacings: 0.5 0.5 1.5\nencoding: text\nby:=us\n\n0 9.5 0\n1 9 8\n0 7 0\nnan 9 0\n";

    private static readonly int[] Values = [.. Enumerable.Range(0, 120).Select(i => i * 7 % 100)];
    private static readonly ulong Expected = Read("type: int\nencoding: ascii", Encoding.ASCII.GetBytes(string.Join(' ', Values))).ComputeHash();

    [Theory]
    [InlineData("signed char", 1)]
    [InlineData("uint8", 1)]
    [InlineData("short", 2)]
    [InlineData("unsigned short int", 2)]
    [InlineData("int32_t", 4)]
    [InlineData("uint", 4)]
    [InlineData("long long", 8)]
    [InlineData("ulonglong", 8)]
    [InlineData("float", 4)]
    [InlineData("double", 8)]
    public void Every_type_reads_alike_in_both_byte_orders(string type, int width)
    {
        var samples = Values.Select(value => type == "float" ? BitConverter.GetBytes((float)value)
            : type == "double" ? BitConverter.GetBytes((double)value) : BitConverter.GetBytes((long)value)[..width]);
        Assert.Equal(Expected, Read($"type: {type}\nencoding: raw\nendian: little", [.. samples.SelectMany(bytes => bytes)]).ComputeHash());
        Assert.Equal(Expected, Read($"Type: {type}\nencoding: RAW\nendian: big", [.. samples.SelectMany(Enumerable.Reverse)]).ComputeHash());
    }

    [Fact]
    public void Every_encoding_and_skip_reads_alike()
    {
        byte[] plain = [.. Values.Select(value => (byte)value)];
        (string Fields, byte[] Data)[] files =
        [
            ("encoding: hex", Encoding.ASCII.GetBytes(Convert.ToHexString(plain).Insert(7, "\n"))),
            ("encoding: raw\nline skip: 2\nbyteskip: 3", [.. "a\nb\nxyz"u8, .. plain]),
            ("encoding: raw\nbyte skip: -1", [9, 9, .. plain]),
            ("encoding: gz\nlineskip: 1\nbyte skip: 2", [.. "a\n"u8, .. Packed([9, 9, .. plain], bzip: false)]),
            ("encoding: gzip\nbyte skip: -1", Packed([9, .. plain], bzip: false)),
            ("encoding: bzip2", Packed(plain, bzip: true)),
        ];
        Assert.All(files, file => Assert.Equal(Expected, Read("type: uchar\n" + file.Fields, file.Data).ComputeHash()));
        Assert.All(files[..2].Append(files[5]),
            file => Assert.Contains("truncated", Assert.Throws<InvalidDataException>(() => Read("type: uchar\n" + file.Fields, file.Data[..^20])).Message));
    }

    [Theory]
    [InlineData("all data.raw")]
    [InlineData("slice%02d.raw 0 3 1")]
    [InlineData("LIST\nslice00.raw\nslice01.raw\nslice02.raw\nslice03.raw")]
    public void A_detached_header_finds_its_data(string dataFile)
    {
        using var scratch = new Scratch();
        string path = scratch.Write("a.nhdr", $"NRRD0005\ndimension: 3\nsizes: 6 5 4\ntype: uchar\nencoding: raw\ndata file: {dataFile}\n");
        Assert.Contains(".raw\": This file is needed", Assert.Throws<InvalidDataException>(() => TerrainFile.Read(path)).Message);
        File.WriteAllBytes(scratch["all data.raw"], [.. Values.Select(value => (byte)value)]);
        for (int z = 0; z < 4; z++)
            File.WriteAllBytes(scratch[$"slice0{z}.raw"], [.. Values.Skip(30 * z).Take(30).Select(value => (byte)value)]);
        Assert.Equal(Expected, TerrainFile.Read(path, new() { Iso = 49 }).ComputeHash());
        Assert.Throws<InvalidDataException>(() => Files.Read(File.ReadAllBytes(path), ".nhdr"));
    }

    [Fact]
    public void Uneven_spacing_gives_a_round_ball_and_the_iso_value_is_picked_and_told()
    {
        var values = Enumerable.Range(0, 40 * 40 * 14).Select(i => new Double3(i % 40 - 19.5, i / 40 % 40 - 19.5, (i / 1600 - 6.5) * 3).Length)
            .Select(r => (int)Math.Clamp(100 + 25 * (15 - r), 0, 200));
        var warnings = new List<string>();
        var terrain =
            Files.Read(
                $"NRRD0004\ntype: int\ndimension: 3\nsizes: 40 40 14\nspace directions: (0,2,0) (2,0,0) (0,0,6)\nencoding: txt\n\n{string.Join(' ', values)}",
                    ".nrrd", new() { Warning = warnings.Add });
        Assert.Matches(@"so (8|9)\d\.\d+ is used", Assert.Single(warnings));
        Soup.Of(terrain).AssertClosed();
        Assert.All(Soup.Of(terrain).Points, point => Assert.InRange((point - new Double3(40, 40, 42)).Length, 30, 32));
    }

    [Theory]
    [InlineData("dimension: 3", "dimension: 2", "line 4: The volume has dimension 2")]
    [InlineData("3 2 2", "9000 9000 9000", "limit")]
    [InlineData("3 2 2", "500 500 500", "truncated")]
    [InlineData("float", "block", "not a scalar type")]
    [InlineData("9.5", "nine", "sample 1")]
    [InlineData("0.5 0.5", "0 0.5", "spacing")]
    public void Bad_files_are_refused(string good, string bad, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidDataException>(() => Files.Read(Sample.Replace(good, bad, StringComparison.Ordinal), ".nrrd")).Message);

    internal static byte[] Packed(byte[] plain, bool bzip)
    {
        var packed = new MemoryStream();
        using (Stream stream = bzip ? new BZip2OutputStream(packed) : new GZipStream(packed, CompressionLevel.Fastest))
            stream.Write(plain);
        return packed.ToArray();
    }

    private static Terrain Read(string fields, byte[] data)
    {
        var terrain = Files.Read([.. Encoding.ASCII.GetBytes($"NRRD0004\ndimension: 3\nsizes: 6 5 4\n{fields}\n\n"), .. data], ".nrrd", new() { Iso = 49 });
        Assert.Equal(Values.Count(value => value >= 49), terrain.Summarize().FilledVoxels);
        return terrain;
    }
}
