using System.Text.Json.Nodes;

namespace Tarry.Server.Tests.Workbench;

internal static class Lines
{
    /// <summary>A job's updates other than progress, by name and in order.</summary>
    public static async Task<JsonObject> Job(this Client client, string path, string body)
    {
        Answer answer = await client.Send("POST", path, body);
        Assert.True(answer.Status == 200, answer.Text);
        return new JsonObject(answer.Text.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => JsonNode.Parse(line).AsObject().Single())
            .Where(update => update.Key != "progress")
            .Select(update => KeyValuePair.Create(update.Key, update.Value.DeepClone())));
    }
}
