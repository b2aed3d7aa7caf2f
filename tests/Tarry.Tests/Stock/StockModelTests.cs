using Tarry.Tests.Reference;

namespace Tarry.Tests.Stock;

public class StockModelTests
{
    public static TheoryData<string> Cases => ReferenceCases.Names("stock");

    [Theory]
    [MemberData(nameof(Cases))]
    public void Solve_ReferenceCase_Agrees(string name) => ReferenceCases.Check("stock", name);
}
