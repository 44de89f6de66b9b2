#nullable enable
using UnityEngine;

namespace Isocarve
{
    /// <summary>Add it beside a 2D or 3D terrain component. It makes hills if there is nothing yet. The left button digs, and the right one builds.</summary>
    public sealed class MouseBrush : MonoBehaviour
    {
        private static readonly Landscape Hills = new() { Level = -4, HillHeight = 4, HillWidth = 24, Layers = new Layer[] { new(3, 1.5), new(5, 0) } };

        private Terrain3D? probed;
        private Probe3D? probe;

        /// <summary>The brush's radius.</summary>
        [field: SerializeField]
        public double Radius { get; set; } = 2;

#if ENABLE_INPUT_SYSTEM
        private static (Vector3 Place, bool Digs, bool Builds) Pointer => UnityEngine.InputSystem.Mouse.current is { } mouse
            ? (mouse.position.ReadValue(), mouse.leftButton.isPressed, mouse.rightButton.isPressed)
            : default;
#else
        private static (Vector3 Place, bool Digs, bool Builds) Pointer => (Input.mousePosition, Input.GetMouseButton(0), Input.GetMouseButton(1));
#endif

        private void Start()
        {
            var map = new Bounds3(new(-32, -16, -32), new(32, 32, 32));
            if (TryGetComponent(out IsocarveTerrain2D flat) && flat.Terrain.GetChunks().Length == 0)
                (flat.Terrain = new(flat.Terrain.Settings, new(map.Min.XY, map.Max.XY))).Generate(Hills, new Bounds2(map.Min.XY, map.Max.XY));
            if (TryGetComponent(out IsocarveTerrain3D solid) && solid.Terrain.GetChunks().Length == 0)
                (solid.Terrain = new(solid.Terrain.Settings, map)).Generate(Hills, map);
        }

        private void Update()
        {
            var (place, digs, builds) = Pointer;
            if (digs == builds || Camera.main == null)
                return;

            var ray = Camera.main.ScreenPointToRay(place);
            if (TryGetComponent(out IsocarveTerrain2D flat) && new Plane(transform.forward, transform.position).Raycast(ray, out float distance))
            {
                var brush = new Circle(flat.ToTerrain(ray.GetPoint(distance)), Radius);
                _ = digs ? flat.Terrain.Carve(brush) : flat.Terrain.Fill(brush, 1);
            }

            if (TryGetComponent(out IsocarveTerrain3D solid))
                Sculpt(solid.Terrain, solid.ToTerrain(ray.origin), solid.ToTerrain(ray.GetPoint(1)), digs ? -8 : 8);
        }

        /// <summary>Moves the surface at a steady speed. A sphere in every frame would race along the ray.</summary>
        private void Sculpt(Terrain3D terrain, Double3 eye, Double3 ahead, double speed)
        {
            if (probe == null || probed != terrain)
                (probed, probe) = (terrain, new Probe3D(terrain));
            if (probe.Raycast(eye, ahead - eye, 1000, out var hit))
                terrain.Grow(new Brush(hit.Point, Radius), speed * Time.deltaTime);
        }
    }
}
