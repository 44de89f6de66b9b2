// Blends up to three materials in a triangle, each projected along the three axes. The terrain component sets the properties.
Shader "Isocarve/Triplanar"
{
    Properties
    {
        [MainColor] _Color ("Tint", Color) = (1, 1, 1, 1)
        [NoScaleOffset] _Layers ("Layers", 2DArray) = "" {}
        [NoScaleOffset] _Palette ("Palette", 2D) = "white" {}
        _LayerCount ("Layer count", Float) = 0
        _TextureSize ("Texture size", Float) = 4
        _Blends ("The mesh has blends", Float) = 0
    }

    SubShader
    {
        PackageRequirements { "com.unity.render-pipelines.universal": "14.0" }
        Tags { "RenderType" = "Opaque" "RenderPipeline" = "UniversalPipeline" }

        HLSLINCLUDE
        #include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Core.hlsl"
        #include "Packages/com.unity.render-pipelines.universal/ShaderLibrary/Lighting.hlsl"

        CBUFFER_START(UnityPerMaterial)
        float4 _Color;
        float _LayerCount;
        float _TextureSize;
        float _Blends;
        CBUFFER_END

        TEXTURE2D_ARRAY(_Layers);
        SAMPLER(sampler_Layers);
        TEXTURE2D(_Palette);
        SAMPLER(sampler_Palette);
        #define ISOCARVE_LAYER(uv, layer) SAMPLE_TEXTURE2D_ARRAY(_Layers, sampler_Layers, uv, layer)
        #define ISOCARVE_PALETTE(u) SAMPLE_TEXTURE2D(_Palette, sampler_Palette, float2(u, 0.5))
        #include "IsocarveTriplanar.hlsl"

        struct Corner
        {
            float4 position : POSITION;
            float3 normal : NORMAL;
            float3 place : TEXCOORD1;
            float3 materials : TEXCOORD2;
            float4 weights : TEXCOORD3;
            UNITY_VERTEX_INPUT_INSTANCE_ID
        };

        struct Pixel
        {
            float4 clipPosition : SV_POSITION;
            float3 worldPosition : TEXCOORD0;
            float3 worldNormal : TEXCOORD1;
            float4 placeAndFog : TEXCOORD2;
            float3 normal : TEXCOORD3;
            float3 materials : TEXCOORD4;
            float4 weights : TEXCOORD5;
            UNITY_VERTEX_OUTPUT_STEREO
        };

        Pixel Place(Corner corner)
        {
            Pixel pixel = (Pixel)0;
            UNITY_SETUP_INSTANCE_ID(corner);
            UNITY_INITIALIZE_VERTEX_OUTPUT_STEREO(pixel);
            pixel.worldPosition = TransformObjectToWorld(corner.position.xyz);
            pixel.worldNormal = TransformObjectToWorldNormal(corner.normal);
            pixel.clipPosition = TransformWorldToHClip(pixel.worldPosition);
            pixel.placeAndFog = float4(corner.place, ComputeFogFactor(pixel.clipPosition.z));
            pixel.normal = corner.normal;
            pixel.materials = corner.materials;
            pixel.weights = corner.weights;
            return pixel;
        }

        half4 Nothing(Pixel pixel) : SV_Target
        {
            return pixel.clipPosition.z;
        }
        ENDHLSL

        Pass
        {
            Tags { "LightMode" = "UniversalForwardOnly" }

            HLSLPROGRAM
            #pragma target 3.5
            #pragma vertex Place
            #pragma fragment Shade
            #pragma multi_compile _ _MAIN_LIGHT_SHADOWS _MAIN_LIGHT_SHADOWS_CASCADE
            #pragma multi_compile_fragment _ _SHADOWS_SOFT
            #pragma multi_compile_fog

            half4 Shade(Pixel pixel) : SV_Target
            {
                float3 normal = normalize(pixel.worldNormal);
                Light sun = GetMainLight(TransformWorldToShadowCoord(pixel.worldPosition), pixel.worldPosition, half4(1, 1, 1, 1));
                float3 light = sun.color * sun.shadowAttenuation * saturate(dot(normal, sun.direction)) + SampleSH(normal);
                float3 color = IsocarveColor(pixel.placeAndFog.xyz, pixel.normal, pixel.materials, pixel.weights);
                return half4(MixFog(color * light, pixel.placeAndFog.w), 1);
            }
            ENDHLSL
        }

        Pass
        {
            Tags { "LightMode" = "ShadowCaster" }
            ColorMask 0

            HLSLPROGRAM
            #pragma target 3.5
            #pragma vertex PlaceForShadow
            #pragma fragment Nothing

            float3 _LightDirection;

            Pixel PlaceForShadow(Corner corner)
            {
                Pixel pixel = Place(corner);
                pixel.clipPosition = TransformWorldToHClip(ApplyShadowBias(pixel.worldPosition, pixel.worldNormal, _LightDirection));

                // Ground behind the light's near plane still casts a shadow.
                #if UNITY_REVERSED_Z
                pixel.clipPosition.z = min(pixel.clipPosition.z, UNITY_NEAR_CLIP_VALUE);
                #else
                pixel.clipPosition.z = max(pixel.clipPosition.z, UNITY_NEAR_CLIP_VALUE);
                #endif
                return pixel;
            }
            ENDHLSL
        }

        Pass
        {
            Tags { "LightMode" = "DepthOnly" }
            ColorMask R

            HLSLPROGRAM
            #pragma target 3.5
            #pragma vertex Place
            #pragma fragment Nothing
            ENDHLSL
        }

        Pass
        {
            Tags { "LightMode" = "DepthNormalsOnly" }

            HLSLPROGRAM
            #pragma target 3.5
            #pragma vertex Place
            #pragma fragment Normal

            half4 Normal(Pixel pixel) : SV_Target
            {
                return half4(normalize(pixel.worldNormal), 0);
            }
            ENDHLSL
        }
    }

    // The built-in pipeline.
    SubShader
    {
        Tags { "RenderType" = "Opaque" }

        CGPROGRAM
        #pragma target 3.5
        #pragma surface Shade Lambert vertex:Place addshadow nolightmap nodynlightmap nometa

        float4 _Color;
        float _LayerCount;
        float _TextureSize;
        float _Blends;
        UNITY_DECLARE_TEX2DARRAY(_Layers);
        sampler2D _Palette;
        #define ISOCARVE_LAYER(uv, layer) UNITY_SAMPLE_TEX2DARRAY(_Layers, float3(uv, layer))
        #define ISOCARVE_PALETTE(u) tex2D(_Palette, float2(u, 0.5))
        #include "IsocarveTriplanar.hlsl"

        struct Input
        {
            float3 place;
            float3 objectNormal;
            float3 materials;
            float4 weights;
        };

        void Place(inout appdata_full corner, out Input pixel)
        {
            UNITY_INITIALIZE_OUTPUT(Input, pixel);
            pixel.place = corner.texcoord1.xyz;
            pixel.objectNormal = corner.normal;
            pixel.materials = corner.texcoord2.xyz;
            pixel.weights = corner.texcoord3;
        }

        void Shade(Input pixel, inout SurfaceOutput surface)
        {
            surface.Albedo = IsocarveColor(pixel.place, pixel.objectNormal, pixel.materials, pixel.weights);
            surface.Alpha = 1;
        }
        ENDCG
    }
}
