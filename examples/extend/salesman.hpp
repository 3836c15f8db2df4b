// A problem that is no flowshop: the travelling salesman, from the coordinates of a TSPLIB file.
// Its cities are the jobs.
#pragma once

#include <flowisle/flowisle.hpp>

#include <algorithm>
#include <cmath>
#include <map>
#include <sstream>

namespace myshop {

using namespace flowisle;

class Salesman final : public Problem {
public:
    explicit Salesman(const std::string& text) {
        std::istringstream lines(text);
        std::map<std::string, std::string> header;
        for (std::string line; getline(lines, line) && !line.starts_with("NODE_COORD_SECTION");) {
            std::replace(line.begin(), line.end(), ':', ' ');
            std::istringstream words(line);
            if (std::string key; words >> key) words >> header[key];
        }
        if (header["EDGE_WEIGHT_TYPE"] != "EUC_2D") throw InputError("only EUC_2D is supported");
        for (City city; lines >> city.number >> city.x >> city.y; cities_.push_back(city)) {
            if (city.number != jobs() + 1) throw InputError("the cities must count from 1");
            if (std::hypot(city.x, city.y) > 1e9) throw InputError("a coordinate is too large");
        }
        if (header["DIMENSION"] != std::to_string(jobs()))
            throw InputError("DIMENSION is not the number of cities, " + std::to_string(jobs()));
    }

    int jobs() const override { return count_of(cities_); }

    // The length of a tour, also through only some of the cities.
    Cost cost(Jobs tour) const override {
        Time length = 0;
        for (int at = 0; at < count_of(tour); ++at) length += distance(before(tour, at), tour[at]);
        return Cost::of(length);
    }

    // The rest is optional, and makes the searches better and quicker.
    double temperature_scale() const override {
        return static_cast<double>(cost(insertion_order()).objective) / (10.0 * jobs());
    }

    std::unique_ptr<Scanner> scanner() const override { return std::make_unique<Detours>(*this); }

private:
    struct City {
        int number = 0;
        double x = 0;
        double y = 0;
    };

    // An insertion replaces one edge by two, so all positions together take one pass.
    struct Detours final : Scanner {
        explicit Detours(const Salesman& problem) : Scanner(problem), map(problem) {}

        Move best_insertion(Jobs tour, Job city, Range positions, Cost limit) override {
            if (tour.empty()) return Scanner::best_insertion(tour, city, positions, limit);
            const Time length = map.cost(tour).objective;
            Move best{limit};
            for (int at = positions.first; at < positions.last; ++at) {
                const Job from = before(tour, at);
                const Job to = tour[at % count_of(tour)];
                const Cost cost = Cost::of(length + map.distance(from, city) +
                                           map.distance(city, to) - map.distance(from, to));
                if (cost < best.cost) best = {.cost = cost, .to = at};
            }
            return best;
        }

        const Salesman& map;
    };

    static Job before(Jobs tour, int at) { return at == 0 ? tour.back() : tour[at - 1]; }

    Time distance(Job from, Job to) const {
        const double x = cities_[from].x - cities_[to].x;
        const double y = cities_[from].y - cities_[to].y;
        return std::llround(std::sqrt(x * x + y * y));
    }

    std::vector<City> cities_;
};

}  // namespace myshop
