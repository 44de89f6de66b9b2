using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Isocarve.Editor;

/// <summary>
/// Keeps out other web pages and other users of the machine. A foreign Host means DNS rebinding, a foreign Origin a request from
/// another site, and only whoever started the editor has seen the token.
/// </summary>
internal sealed class Gate
{
    public string Token { get; } = RandomNumberGenerator.GetHexString(32, lowercase: true);

    /// <summary>Returns the path after the token, or null if the request is refused.</summary>
    public string? Admit(HttpContext context)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.ContentSecurityPolicy = "default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";

        // The port is not compared with ours, since a forwarded one differs. No other site can have these names.
        bool isLocal = request.Host.Host is "127.0.0.1" or "localhost" or "[::1]";
        bool isOwnPage = request.Headers.Origin.Count == 0 || request.Headers.Origin == $"http://{request.Host}";
        return isLocal && isOwnPage && request.Path.Value?.Split('/', 3) is ["", var token, var route]
            && CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(token), Encoding.UTF8.GetBytes(Token)) ? route : null;
    }
}
