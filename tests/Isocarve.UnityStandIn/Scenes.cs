namespace UnityEngine.SceneManagement;

public struct Scene;

public static class SceneManager
{
    public static void MoveGameObjectToScene(GameObject go, Scene scene) =>
        _ = go.transform.parent is null ? 0 : throw new ArgumentException("Only a root can be moved to a scene.");
}
