using Tarry.Reports.Pages;

namespace Tarry.Reports.Tests.Pages;

public class HtmlTests
{
    [Fact]
    public void Of_EscapesTextButNotMarkup()
    {
        const string Name = "\"><b>&";
        Html inner = Html.Of($"<i>{Name}</i>");
        Assert.Equal("""<p title="&quot;&gt;&lt;b&gt;&amp;"><i>&quot;&gt;&lt;b&gt;&amp;</i>1.5</p>""", Html.Of($"""<p title="{Name}">{inner}{1.5}</p>""").ToString());
    }
}
