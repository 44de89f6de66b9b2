// The colour of the ground, for both pipelines. MeshUpload.cs fills the channels.
#ifndef ISOCARVE_TRIPLANAR_INCLUDED
#define ISOCARVE_TRIPLANAR_INCLUDED

// The includer defines ISOCARVE_LAYER(uv, layer) and ISOCARVE_PALETTE(u) to sample its textures.
float3 IsocarveMaterial(float material, float3 place, float3 shares)
{
    // Interpolation leaves the number a little off.
    float number = round(material);
    float3 textured = shares.x * ISOCARVE_LAYER(place.zy, number - 1).rgb
                    + shares.y * ISOCARVE_LAYER(place.xz, number - 1).rgb
                    + shares.z * ISOCARVE_LAYER(place.xy, number - 1).rgb;
    float3 plain = ISOCARVE_PALETTE((number + 0.5) / 256).rgb;
    return number <= _LayerCount ? textured : plain;
}

// Without blends, it stands in for a default shader that a build left out, and shows _Color alone.
float3 IsocarveColor(float3 place, float3 normal, float3 materials, float4 weightsAndOcclusion)
{
    float3 shares = normal * normal * normal * normal;
    shares /= shares.x + shares.y + shares.z;
    float3 at = place / _TextureSize;
    float3 blended = weightsAndOcclusion.x * IsocarveMaterial(materials.x, at, shares)
                   + weightsAndOcclusion.y * IsocarveMaterial(materials.y, at, shares)
                   + weightsAndOcclusion.z * IsocarveMaterial(materials.z, at, shares);
    return _Blends > 0.5 ? _Color.rgb * blended * (1 - weightsAndOcclusion.w) : _Color.rgb;
}

#endif
