import { expect, test } from 'vitest';
import { csv } from '../../client-sdk/text/csv.ts';

test('a file starts with a byte-order mark, and keeps quotes, commas and line ends inside their cells', () => {
  const rows = [
    ['"Sales"."Größe"', 'a,b', 'one\r\ntwo'],
    [3, null, undefined],
  ];
  expect(csv(rows)).toBe('\ufeff"""Sales"".""Größe""","a,b","one\r\ntwo"\r\n"3","",""');
});

test.each([
  ['=1+1', "'=1+1"],
  ['  @SUM(A1)', "'  @SUM(A1)"],
  ['+1', "'+1"],
  ['-1', "'-1"],
  ['\tx', "'\tx"],
  ['＝1', "'＝1"],
  ['a;=1;b', "a;'=1;b"],
  ['a\n =1', "a\n' =1"],
  ['a;"=1', 'a;\'""=1'],
  ['a\n= "Cost"', 'a\n\'= ""Cost""'],
  ['a\n+SUM(WEBSERVICE (A1))\nb', "a\n'+SUM(WEBSERVICE (A1))\nb"],
  ['a\n+X.SUM(A1)\nb', "a\n'+X.SUM(A1)\nb"],
  ["a\n+'book'#$Sheet.A1\nb", "a\n'+'book'#$Sheet.A1\nb"],
  ['a\n  + WEBSERVICE(A1)\nb', "a\n'  + WEBSERVICE(A1)\nb"],
  ['a\n+HYPERLINK("http://x")', 'a\n\'+HYPERLINK(""http://x"")'],
  ['a\n  -2+cmd|\' /C "calc"\'!A0', 'a\n\'  -2+cmd|\' /C ""calc""\'!A0'],
  ['a\n+"&WEBSERVICE(A1)&"', 'a\n\'+""&WEBSERVICE(A1)&""'],
  ['a\n+WEBSERVICE(A1);"Cost"', 'a\n\'+WEBSERVICE(A1);""Cost""'],
  ['a\n- "Cost";=1', 'a\n- ""Cost"";\'=1'],
  // The closing quote would open a string, and the next cell would go on with the formula.
  ['a\n  -1&', "a\n'  -1&"],
  ['a\n+', "a\n'+"],
  ['Revenue - Cost; a = b', 'Revenue - Cost; a = b'],
])('the text %j is written as %j, which no spreadsheet runs', (text, written) => {
  expect(csv([[text]])).toBe(`\ufeff"${written}"`);
});

test.each([
  '("1- Revenue" \n- "3- Discount Amount" \n-"10 - Variable Costs" )',
  '"Sales"."Orders"."Revenue"\r\n  + IFNULL("Sales"."Orders"."Größe", 0)\r\n  - 100',
  '"Revenue"\n+\n"Tax"',
  'AGO("Revenue", "Month",\n-1)',
  'select a\n  -- in cents\n  + b\nfrom t',
  'Revenue\n- Cost\n+ 5\n+ IFNULL(Tax, 0)\n- (Freight * 2)',
  "Revenue\n- CASE WHEN Kind = 'A' THEN VALUEOF(RATE) END",
  'Revenue\n- Returns the sum over all dimensions.',
])('the lines of %j stay as they are', (text) => {
  expect(csv([[text]])).toBe(`\ufeff"${text.replaceAll('"', '""')}"`);
});
