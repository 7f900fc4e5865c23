/** Adds a fact table on the sample's unused physical table, and joins it to a dimension table. */
export function returnsStar(editor) {
  const fact = editor.addLogicalTable('Sales', 'Fact - Returns');
  editor.addSource(fact, 'STG_RETURNS');
  const refund = editor.addLogicalColumn(fact, 'Refund');
  editor.map(refund, '[STG_RETURNS.REFUND_AMOUNT]');
  editor.aggregate(refund, 'SUM');
  editor.addForeignKey('Returns to Customer', ['STG_RETURNS.CUSTOMER_KEY'], 'Dim_Customer_PK');
  editor.join('Dim - Customer', fact);
}
