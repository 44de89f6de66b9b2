#if NET
// The portable build declares the marker of init setters itself. A library that was compiled against that build must find it in this one too.
[assembly: System.Runtime.CompilerServices.TypeForwardedTo(typeof(System.Runtime.CompilerServices.IsExternalInit))]
#endif
