using System.Runtime.CompilerServices;

namespace Isocarve;

/// <summary>The next vertex of each of the eight streams of a row of cells. See <see cref="CellRow"/> and <see cref="TableKernel"/>.</summary>
internal unsafe interface IStreams
{
    void Start(int* first, int nextY, int nextZ);

    /// <summary>Writes a case of the table, and moves on to the next cell. It may write as many as <see cref="CubeTable.CaseSize"/> numbers.</summary>
    void WritePlain(nint solid, byte* codes, int count, int* advances, int* output);

    /// <summary>Writes a solved cell, and moves on to the next.</summary>
    /// <param name="codes">Its codes.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="nearEdges">A bit for each stream that moves on.</param>
    /// <param name="shift">What to add to the code of one of its own vertices.</param>
    /// <param name="output">Takes the vertices.</param>
    void WriteSolved(int* codes, int count, int nearEdges, int shift, int* output);
}

/// <summary>For runtimes without vectors. A code's low three bits are its stream, and the next is set for that stream's second vertex.</summary>
internal unsafe struct PortableStreams : IStreams
{
    private fixed int next[CellRow.Streams];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int* first, int nextY, int nextZ)
    {
        next[0] = first[0];
        next[1] = first[nextY];
        next[2] = first[nextZ];
        next[3] = first[nextY + nextZ];
        next[4] = first[1];
        next[5] = first[nextZ + 1];
        next[6] = first[2];
        next[7] = first[nextY + 2];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void WritePlain(nint solid, byte* codes, int count, int* advances, int* output)
    {
        fixed (int* vertices = next)
        {
            for (byte* end = codes + count; codes < end; codes += 3, output += 3)
            {
                output[0] = vertices[codes[0] & 7] + (codes[0] >> 3);
                output[1] = vertices[codes[1] & 7] + (codes[1] >> 3);
                output[2] = vertices[codes[2] & 7] + (codes[2] >> 3);
            }

            // Two streams to a word, so that four additions advance them.
            ((long*)vertices)[0] += ((long*)advances)[0];
            ((long*)vertices)[1] += ((long*)advances)[1];
            ((long*)vertices)[2] += ((long*)advances)[2];
            ((long*)vertices)[3] += ((long*)advances)[3];
        }
    }

    public void WriteSolved(int* codes, int count, int nearEdges, int shift, int* output)
    {
        fixed (int* vertices = next)
        {
            for (int* end = codes + count; codes < end; codes++, output++)
            {
                int isCrossing = (*codes - CubeTable.OwnVertices) >> 31;
                int crossing = vertices[*codes & 7] + (*codes >> 3);
                *output = (crossing & isCrossing) | ((*codes + shift) & ~isCrossing);
            }

            for (int stream = 0; stream < CellRow.Streams; stream++)
                vertices[stream] += (nearEdges >> stream) & 1;
        }
    }
}
