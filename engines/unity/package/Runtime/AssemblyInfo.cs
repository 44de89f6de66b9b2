[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("Isocarve.Unity.Editor")]
