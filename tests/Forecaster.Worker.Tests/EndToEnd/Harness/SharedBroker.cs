[assembly: AssemblyFixture(typeof(RabbitNode))]
