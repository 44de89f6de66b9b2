#nullable enable
using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using UnityEngine;

namespace Isocarve
{
    /// <summary>A 2D chunk's edge colliders. Spare ones are switched off, and used again.</summary>
    internal sealed class ChunkEdges
    {
        private static readonly List<Vector2> ChainPoints = new();

        private readonly GameObject owner;
        private readonly List<EdgeCollider2D> edges = new();

        public ChunkEdges(GameObject owner) => this.owner = owner;

        public void Show(Outlines outlines)
        {
            while (edges.Count < outlines.Chains.Length)
                edges.Add(owner.AddComponent<EdgeCollider2D>());

            for (int i = 0; i < edges.Count; i++)
            {
                edges[i].enabled = i < outlines.Chains.Length;
                if (edges[i].enabled)
                    Show(edges[i], outlines.Chains[i], MemoryMarshal.Cast<System.Numerics.Vector2, Vector2>(outlines.PointsOf(outlines.Chains[i])));
            }
        }

        private static void Show(EdgeCollider2D edge, OutlineChain chain, ReadOnlySpan<Vector2> points)
        {
            ChainPoints.Clear();
            foreach (var point in points)
                ChainPoints.Add(point);
            if (chain.IsLoop)
                ChainPoints.Add(points[0]);

            edge.SetPoints(ChainPoints);
            edge.adjacentStartPoint = chain.IsLoop ? points[^1] : new Vector2(chain.Before.X, chain.Before.Y);
            edge.adjacentEndPoint = chain.IsLoop ? points[1] : new Vector2(chain.After.X, chain.After.Y);
            edge.useAdjacentStartPoint = true;
            edge.useAdjacentEndPoint = true;
        }
    }
}
