using Tarry.Server.Api;
using Tarry.Server.Settings;

namespace Tarry.Server.Tests.Api;

/// <summary>These only read addresses; nothing listens.</summary>
public sealed class AddressesTests
{
    [Theory]
    [InlineData("http://0.0.0.0:5080")]
    [InlineData("http://[::]:5080")]
    [InlineData("http://*:5080")]
    [InlineData("http://+:5080")]
    [InlineData("192.0.2.1:80")]
    [InlineData("http://0:5080")]
    public void Address_BeyondLoopback_NeedsTheFullKey(string url)
    {
        var options = new ServiceOptions { Urls = ["http://localhost:5080", url], QuoteKeys = ["quoting"] };

        Assert.Contains("TARRY_API_KEY", Assert.Throws<BadInputException>(() => new Addresses(options)).Remedy, StringComparison.Ordinal);
        var open = new Addresses(options with { ApiKeys = ["full"] });
        Assert.Equal((true, false), (open.IsOwn("192.0.2.7"), open.IsOwn("elsewhere.example")));
    }

    [Theory]
    [InlineData("http://localhost.example:5080")]
    [InlineData("http://any:5080")]
    [InlineData("https://127.0.0.1:5080")]
    [InlineData("http://127.0.0.1:5080/api")]
    [InlineData("http://127.0.0.1:99999")]
    public void Address_ThatCannotBeListenedOn_IsRefused(string url) =>
        Assert.Equal("--urls", Assert.Throws<BadInputException>(() => new Addresses(new ServiceOptions { Urls = [url], ApiKeys = ["full"] })).Place);

    [Theory]
    [InlineData("http://LOCALHOST:5080/")]
    [InlineData("127.0.0.2:0")]
    [InlineData("http://[::1]:5080")]
    public void Address_OnLoopback_NeedsNoKeyAndAnswersToNoOther(string url) =>
        Assert.False(new Addresses(new ServiceOptions { Urls = [url] }).IsOwn("192.0.2.7"));
}
