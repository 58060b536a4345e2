// The sign that a press was not taken.

export const shake = (element) => element.animate({ translate: ["0", "4px", "-4px", "0"] }, 160);
