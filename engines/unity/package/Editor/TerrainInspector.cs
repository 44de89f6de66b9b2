#nullable enable
using UnityEditor;
using UnityEngine;

namespace Isocarve.Editing
{
    /// <summary>Adds a brush to a terrain's Inspector. Each stroke is stored in the component, so Unity's undo and scene file take care of it.</summary>
    [CustomEditor(typeof(TerrainBehaviour), editorForChildClasses: true)]
    internal sealed class TerrainInspector : UnityEditor.Editor
    {
        // The brush stays as it is from one terrain to the next.
        private static bool isSculpting;
        private static ToolKind kind = ToolKind.Fill;
        private static float radiusInVoxels = 3;
        private static int material = 1;

        private ToolStroke? stroke;

        private TerrainBehaviour Ground => (TerrainBehaviour)target;

        private HandTool Tool => new(kind, radiusInVoxels * Ground.Shown.Settings.VoxelSize, (byte)material);

        public override void OnInspectorGUI()
        {
            serializedObject.Update();
            if (Ground is IsocarveWorld)
                DrawPropertiesExcluding(serializedObject, "m_Script", "<Asset>k__BackingField", "<Save>k__BackingField");
            else
                DrawPropertiesExcluding(serializedObject, "m_Script");
            serializedObject.ApplyModifiedProperties();
            if (Ground is not IsocarveWorld)
                DrawBrush();
        }

        private void DrawBrush()
        {
            isSculpting = GUILayout.Toggle(isSculpting, "Sculpt in the Scene view", "Button");
            kind = (ToolKind)EditorGUILayout.EnumPopup("Tool", kind);
            radiusInVoxels = EditorGUILayout.Slider("Radius in voxels", radiusInVoxels, 1, 32);
            material = EditorGUILayout.IntSlider("Material", material, 1, 255);
            if (Ground.HasSculpted && GUILayout.Button("Discard what was sculpted"))
                Record("Discard sculpting", Ground.ForgetSculpted);
        }

        private void OnSceneGUI()
        {
            if (!isSculpting || Ground is IsocarveWorld || !Ground.isActiveAndEnabled)
                return;

            // Claiming the mouse keeps a click from selecting something else. With Alt held, it turns the camera.
            var input = Event.current;
            int control = GUIUtility.GetControlID(FocusType.Passive);
            if (input.type == EventType.Layout)
                HandleUtility.AddDefaultControl(control);
            if (input.type == EventType.MouseDown && input.button == 0 && !input.alt && HandleUtility.nearestControl == control)
                GUIUtility.hotControl = control;

            bool isHeld = GUIUtility.hotControl == control;
            var ray = HandleUtility.GUIPointToWorldRay(input.mousePosition);
            var eye = Ground.ToLocal(ray.origin);
            var way = Ground.ToLocal(ray.GetPoint(1)) - eye;
            switch (input.GetTypeForControl(control))
            {
                case EventType.MouseDown or EventType.MouseDrag when isHeld:
                    stroke ??= new ToolStroke(Ground.Shown, Tool);
                    stroke.Drag(eye, way);
                    Ground.Finish();
                    input.Use();
                    break;
                case EventType.MouseUp when isHeld:
                    GUIUtility.hotControl = 0;
                    EndStroke();
                    input.Use();
                    break;
                case EventType.MouseMove:
                    HandleUtility.Repaint();
                    break;
                case EventType.Repaint when ToolStroke.TryAim(Ground.Shown, eye, way, out var hit):
                    var center = Ground.ToWorld(hit.Point);
                    Handles.DrawWireDisc(center, Ground.ToWorld(hit.Point + hit.Normal) - center, (float)Tool.Radius * Ground.transform.lossyScale.x);
                    break;
            }
        }

        private void OnDisable() => EndStroke();

        private void EndStroke()
        {
            if (stroke is null)
                return;

            stroke.Dispose();
            stroke = null;
            if (Ground != null && !Ground.IsPlaying)
                Record("Sculpt terrain", Ground.KeepInScene);
        }

        private void Record(string name, System.Action change)
        {
            Undo.RecordObject(Ground, name);
            change();
            PrefabUtility.RecordPrefabInstancePropertyModifications(Ground);
            EditorApplication.QueuePlayerLoopUpdate();
        }
    }
}
