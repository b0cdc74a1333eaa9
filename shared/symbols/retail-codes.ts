// The arithmetic of UPC and EAN numbers.

export function checkDigit(digits: string): string {
  let sum = 0;
  for (let place = 0; place < digits.length; place++) sum += Number(digits.at(-1 - place)) * (place % 2 ? 1 : 3);
  return String((10 - (sum % 10)) % 10);
}

/** The ten digits of maker and product that UPC-E's six stand for. */
function expandUpcE(six: string): string {
  const last = Number(six[5]);
  if (last <= 2) return `${six.slice(0, 2)}${last}0000${six.slice(2, 5)}`;
  if (last <= 4) return `${six.slice(0, last)}00000${six.slice(last, 5)}`;
  return `${six.slice(0, 5)}0000${last}`;
}

/** The six digits for ten, if they have zeros in the right places. */
export function compressUpcE(ten: string): string | undefined {
  const candidates = [
    `${ten.slice(0, 2)}${ten.slice(7)}${ten[2]}`,
    `${ten.slice(0, 3)}${ten.slice(8)}3`,
    `${ten.slice(0, 4)}${ten[9]}4`,
    `${ten.slice(0, 5)}${ten[9]}`,
  ];
  return candidates.find((six) => expandUpcE(six) === ten);
}

/** UPC-E in any of its forms (6, 7, 8, 11 or 12 digits) as the UPC-A number, with the check digit if it had one. */
export function longUpcE(digits: string): string {
  if (digits.length > 8) return digits;
  const short = digits.length === 6 ? `0${digits}` : digits;
  return `${short[0]}${expandUpcE(short.slice(1, 7))}${short.slice(7)}`;
}
