using System.Net;
using System.Text;

namespace Eksq.Silo.Clustered;

/// <summary>Answers a supervisor's probes. It is built on the runtime's own listener, so a silo needs no web framework.</summary>
internal sealed class HealthServer : IDisposable
{
    private readonly HttpListener listener = new() { IgnoreWriteExceptions = true };
    private readonly Func<bool> isReady;

    public HealthServer(IPEndPoint endpoint, Func<bool> isReady)
    {
        this.isReady = isReady;
        bool everywhere = endpoint.Address.Equals(IPAddress.Any) || endpoint.Address.Equals(IPAddress.IPv6Any);
        listener.Prefixes.Add(everywhere ? $"http://+:{endpoint.Port}/" : $"http://{endpoint}/");
        listener.Start();
        if (endpoint.Address.Equals(IPAddress.Loopback))
            AnswerToLocalhostToo(endpoint.Port);
        _ = Task.Run(ServeAsync);
    }

    public void Dispose() => listener.Close();

    // The listener goes by the host that a request names.
    private void AnswerToLocalhostToo(int port)
    {
        try
        {
            listener.Prefixes.Add($"http://localhost:{port}/");
        }
        catch (Exception error) when (error is HttpListenerException or System.Net.Sockets.SocketException)
        {
            // That name leads to an address which this machine cannot listen on.
        }
    }

    private async Task ServeAsync()
    {
        while (listener.IsListening)
        {
            try
            {
                HttpListenerContext context = await listener.GetContextAsync();
                (HttpStatusCode status, string text) = context.Request.Url?.AbsolutePath switch
                {
                    "/health/live" => (HttpStatusCode.OK, "live"),
                    "/health/ready" => isReady() ? (HttpStatusCode.OK, "ready") : (HttpStatusCode.ServiceUnavailable, "not ready"),
                    _ => (HttpStatusCode.NotFound, "try /health/live or /health/ready"),
                };
                (context.Response.StatusCode, context.Response.ContentType) = ((int)status, "text/plain");
                context.Response.Close(Encoding.UTF8.GetBytes(text + "\n"), willBlock: false);
            }
            catch (Exception error) when (error is HttpListenerException or ObjectDisposedException or InvalidOperationException)
            {
                // The caller hung up, or the listener has been closed.
            }
        }
    }
}
