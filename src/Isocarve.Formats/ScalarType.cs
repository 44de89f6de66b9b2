namespace Isocarve.Formats;

/// <summary>A kind of number in a binary file.</summary>
/// <param name="Names">Its spellings in NRRD, which include those of PLY, with commas between.</param>
/// <param name="Width">In bytes.</param>
/// <param name="Read">Reads one at a place in some bytes, in this machine's byte order.</param>
internal sealed record ScalarType(string Names, int Width, Func<byte[], int, double> Read)
{
    private static readonly ScalarType[] All =
    [
        new("signed char,char,int8,int8_t", 1, (data, at) => (sbyte)data[at]),
        new("uchar,unsigned char,uint8,uint8_t", 1, (data, at) => data[at]),
        new("short,short int,signed short,signed short int,int16,int16_t", 2, (data, at) => BitConverter.ToInt16(data, at)),
        new("ushort,unsigned short,unsigned short int,uint16,uint16_t", 2, (data, at) => BitConverter.ToUInt16(data, at)),
        new("int,signed int,int32,int32_t", 4, (data, at) => BitConverter.ToInt32(data, at)),
        new("uint,unsigned int,uint32,uint32_t", 4, (data, at) => BitConverter.ToUInt32(data, at)),
        new("longlong,long long,long long int,signed long long,signed long long int,int64,int64_t", 8, (data, at) => BitConverter.ToInt64(data, at)),
        new("ulonglong,unsigned long long,unsigned long long int,uint64,uint64_t", 8, (data, at) => BitConverter.ToUInt64(data, at)),
        new("float", 4, (data, at) => BitConverter.ToSingle(data, at)),
        new("double", 8, BitConverter.ToDouble),
    ];

    public static ScalarType? Named(string name) => Array.Find(All, type => type.Names.Split(',').Contains(name, StringComparer.OrdinalIgnoreCase));
}
