namespace Tarry.Server.Tests.Support;

/// <summary>nginx with its default buffering, which serves the service under /pricing as if it ended TLS.</summary>
internal sealed class Nginx : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly int port = Daemon.FreePort();
    private readonly Daemon process;

    private Nginx(string program, string service)
    {
        string[] kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        string settings = folder.Write("nginx.conf", $$"""
            daemon off;
            master_process off;
            pid nginx.pid;
            events {}
            http {
                access_log off;
                {{string.Concat(kinds.Select(kind => $"{kind}_temp_path {kind}; "))}}
                server {
                    listen 127.0.0.1:{{port}};
                    location /pricing/ {
                        proxy_pass {{service}}/;
                        proxy_set_header X-Forwarded-Host $http_host;
                        proxy_set_header X-Forwarded-Proto https;
                        proxy_set_header X-Forwarded-Prefix /pricing;
                    }
                }
            }
            """);
        process = new Daemon(program, "-p", folder.Root, "-c", settings, "-e", "stderr");
    }

    public string Url => $"http://127.0.0.1:{port}/pricing";

    public static async Task<Nginx> Start(string service)
    {
        var proxy = new Nginx(Daemon.Find("nginx"), service);
        await proxy.process.UntilListening(proxy.port);
        return proxy;
    }

    public void Dispose()
    {
        process.Dispose();
        folder.Dispose();
    }
}
