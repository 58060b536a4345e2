// Tuning, suggested words and classifiers.

export default {

};
