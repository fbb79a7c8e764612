import { strToU8, zipSync } from "fflate";

// Workbooks whose XML is spelled out, for what a writing library would never produce.

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export const text = (value, attributes = "") => `<c t="inlineStr" ${attributes}><is><t>${value}</t></is></c>`;
/** `style` counts the workbook's `formats` from 1. */
export const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
export const headings = (...names) => names.map((name) => text(name)).join("");

const relationships = (targets) =>
  `<Relationships>${targets.map(([type, target]) => `<Relationship Id="${type}" Type="${OFFICE}/${type}" Target="${target}"/>`).join("")}</Relationships>`;

function stylesOf(formats) {
  const codes = formats.map(
    (code, at) => `<numFmt numFmtId="${164 + at}" formatCode="${code.replaceAll('"', "&quot;")}"/>`,
  );
  const styles = formats.map((_code, at) => `<xf numFmtId="${164 + at}"/>`);
  return `<styleSheet ${MAIN}><numFmts>${codes.join("")}</numFmts><cellXfs><xf/>${styles.join("")}<xf quotePrefix="1"/></cellXfs></styleSheet>`;
}

/** Each of the `rows` is the XML of its cells. The style after the last of the `formats` has an apostrophe. */
export function partsOf(
  rows,
  { formats = [], texts = [], merges = [], is1904 = false, folder = "xl/", hasChart = false } = {},
) {
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join("");
  const chart = hasChart ? '<sheet name="Chart" r:id="chartsheet"/>' : "";
  return {
    "_rels/.rels": relationships([["officeDocument", `${folder}book.xml`]]),
    [`${folder}book.xml`]: `<workbook ${MAIN} xmlns:r="${OFFICE}"><workbookPr date1904="${is1904}"/><sheets>${chart}<sheet name="People" r:id="worksheet"/></sheets></workbook>`,
    [`${folder}_rels/book.xml.rels`]: relationships([
      ["worksheet", "../cells/my%20sheet.xml"],
      ["chartsheet", "chart.xml"],
      ["styles", `/${folder}styles.xml`],
      ["sharedStrings", "texts.xml"],
    ]),
    "cells/my sheet.xml": `<worksheet ${MAIN}><sheetData>${rows.map((cells) => `<row>${cells}</row>`).join("")}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`,
    [`${folder}chart.xml`]: `<chartsheet ${MAIN}/>`,
    [`${folder}styles.xml`]: stylesOf(formats),
    ...(texts.length > 0 && {
      [`${folder}texts.xml`]: `<sst ${MAIN}>${texts.map((one) => `<si>${one}</si>`).join("")}</sst>`,
    }),
  };
}

export const zipped = (parts, options) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])), options);

export const rawWorkbook = (rows, options) => zipped(partsOf(rows, options));
